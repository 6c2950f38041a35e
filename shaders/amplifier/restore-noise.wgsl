// The noise variance after restore.wgsl.

fn noise(row: u32, bin: u32) -> f32 {
  return before(row, bin) / (guide[3] * guide[3]);
}
