// Reads what demap-run.wgsl wrote.
// Expects the buffer llrs; the constant LENGTH.

fn llr(row: u32, index: u32) -> f32 {
  return llrs[row * LENGTH + index];
}
