// The noise variance after rescale.wgsl.
// Expects the functions before, wanted, actual.

fn noise(row: u32, index: u32) -> f32 {
  return before(row, index) * wanted(row, 0u).y / actual(row, 0u).y;
}
