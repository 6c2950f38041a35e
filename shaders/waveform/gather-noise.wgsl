// The noise variance after gather.wgsl.

fn noise(row: u32, index: u32) -> f32 {
  return before(row, bins[index]);
}
