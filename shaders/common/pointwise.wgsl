// Maps of rows of complex values, element by element.

extern const SCALE: f32;
extern const LENGTH, FIRST, RUNS: u32;
extern const HAS_ZEROS: bool;
extern const FACTORS: array<vec2f>;
extern const STARTS, ORIGINS, COUNTS: array<u32>;
extern var factors: array<vec2f>;
extern var origins: array<u32>;
extern fn originOf(index: u32) -> u32;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn after(row: u32, index: u32) -> vec2f;
@reread extern fn whole(row: u32, index: u32) -> vec2f;

fn scaled(row: u32, index: u32) -> vec2f {
  return input(row, index) * SCALE;
}

// Multiplies each element of a row by its own factor.
fn timesFactor(row: u32, index: u32) -> vec2f {
  return multiply(input(row, index), factors[index]);
}

// Multiplies the even elements of a row by one factor, and the odd ones by another.
fn timesInTurn(row: u32, index: u32) -> vec2f {
  return multiply(input(row, index), select(FACTORS[0], FACTORS[1], index % 2u == 1u));
}

// Each element from another position of its row. An origin past the input's LENGTH stands for a zero.
fn gathered(row: u32, index: u32) -> vec2f {
  let origin = originOf(index);
  let isZero = HAS_ZEROS && origin >= LENGTH;
  return select(input(row, select(origin, 0u, isZero)), vec2f(), isZero);
}

fn originInTable(index: u32) -> u32 {
  return origins[index];
}

// Each of the RUNS has COUNTS elements from STARTS on, which come from ORIGINS on.
fn originInRuns(index: u32) -> u32 {
  var origin = 0xffffffffu;
  @unroll for (var run = 0u; run < RUNS; run++) {
    origin = select(origin, index - STARTS[run] + ORIGINS[run], index - STARTS[run] < COUNTS[run]);
  }
  return origin;
}

// Each row from its element FIRST on.
fn sliced(row: u32, index: u32) -> vec2f {
  return input(row, FIRST + index);
}

// Each row of LENGTH, and then the same row of other values.
fn joined(row: u32, index: u32) -> vec2f {
  if (index < LENGTH) {
    return input(row, index);
  }
  return after(row, index - LENGTH);
}

// The values themselves, which the scheduler gives a buffer.
fn reread(row: u32, index: u32) -> vec2f {
  return whole(row, index);
}
