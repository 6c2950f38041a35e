// A sink that keeps |x|². Transformed back, that is the autocorrelation.

fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  return keep(row, index, vec2f(power(value), 0.0), summary);
}
