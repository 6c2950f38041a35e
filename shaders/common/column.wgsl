// Takes rows apart, and puts them together.

// One element of each row, as a row of its own. Expects: input(row, index); COLUMN.
fn load(row: u32, index: u32) -> vec2f {
  return input(row, COLUMN);
}

// Each row, and then the same row of other values. Expects: input(row, index) of LENGTH; after(row, index).
fn joined(row: u32, index: u32) -> vec2f {
  if (index < LENGTH) {
    return input(row, index);
  }
  return after(row, index - LENGTH);
}
