// The noise variance after single.wgsl.

fn noise(row: u32, bin: u32) -> f32 {
  return batch.parameter / power(gain(row, 0u, bin));
}
