// Stages that map rows of complex values element by element.

extern const SCALE: f32;
extern const LENGTH, COLUMN: u32;
extern var factors: array<vec2f>;
extern var origins: array<u32>;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn after(row: u32, index: u32) -> vec2f;

// Multiplies by a constant.
fn scaledValue(row: u32, index: u32) -> vec2f {
  return input(row, index) * SCALE;
}

// Multiplies each element of a row by its own factor.
fn timesFactor(row: u32, index: u32) -> vec2f {
  return multiply(input(row, index), factors[index]);
}

// Spreads a row over a longer one. `origins` names the element that each place takes, or LENGTH for a zero.
fn scattered(row: u32, index: u32) -> vec2f {
  let origin = origins[index];
  return select(vec2f(), input(row, min(origin, LENGTH - 1u)), origin < LENGTH);
}

// Takes rows apart, and puts them together.

// One element of each row, as a row of its own.
fn oneColumn(row: u32, index: u32) -> vec2f {
  return input(row, COLUMN);
}

// Each row from its element COLUMN on.
fn fromColumn(row: u32, index: u32) -> vec2f {
  return input(row, COLUMN + index);
}

// Each row, and then the same row of other values. Expects: input(row, index) of LENGTH; after(row, index).
fn joined(row: u32, index: u32) -> vec2f {
  if (index < LENGTH) {
    return input(row, index);
  }
  return after(row, index - LENGTH);
}
