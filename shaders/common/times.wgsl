// Multiplies each element of a row by its own factor.

fn load(row: u32, index: u32) -> vec2f {
  return multiply(input(row, index), factors[index]);
}
