// The power of a sample over the mean of its symbol, or over that of all symbols, which is 1.

fn ratioOf(row: u32, value: vec2f) -> f32 {
  return power(value) / select(1.0, powers(row, 0u).y, OWN_MEAN);
}
