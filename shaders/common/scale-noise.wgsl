// The noise variance after scale.wgsl.

fn noise(row: u32, index: u32) -> f32 {
  return before(row, index) * (SCALE * SCALE);
}
