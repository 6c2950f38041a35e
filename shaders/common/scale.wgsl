// Multiplies by a constant.

fn load(row: u32, index: u32) -> vec2f {
  return input(row, index) * SCALE;
}
