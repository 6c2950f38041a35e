// The noise variance after each subcarrier is multiplied by its factor.
// Expects the functions before, power; the buffer factors.

fn noise(row: u32, index: u32) -> f32 {
  return before(row, index) * power(factors[index]);
}
