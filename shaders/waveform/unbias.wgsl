// Weighs each subcarrier as despread.wgsl says, over the mean weight, and scales it for a unitary inverse DFT.

extern const ROOT_LENGTH: f32;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn weight(row: u32, index: u32) -> f32;
extern fn totals(row: u32, index: u32) -> vec2f;

fn load(row: u32, index: u32) -> vec2f {
  return input(row, index) * (weight(row, index) * ROOT_LENGTH / totals(row, 0u).x);
}

fn noise(row: u32, index: u32) -> f32 {
  return totals(row, 0u).y / totals(row, 0u).x;
}
