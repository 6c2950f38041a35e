// Reads what demap.wgsl wrote.

fn llr(row: u32, index: u32) -> f32 {
  return llrs[row * LENGTH + index];
}
