// The noise variance after each subcarrier is multiplied by its factor.

extern var factors: array<vec2f>;
extern fn before(row: u32, index: u32) -> f32;

fn noise(row: u32, index: u32) -> f32 {
  return before(row, index) * power(factors[index]);
}
