// The noise variance after rescale.wgsl.

fn noise(row: u32, index: u32) -> f32 {
  return before(row, index) * wanted(row, 0u).y / actual(row, 0u).y;
}
