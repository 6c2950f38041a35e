// Reads what demap-run.wgsl wrote.

extern const LENGTH: u32;
extern var llrs: array<f32>;

fn llr(row: u32, index: u32) -> f32 {
  return llrs[row * LENGTH + index];
}
