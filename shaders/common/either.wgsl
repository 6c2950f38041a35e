// The cost of either of two events, −ln(e^−a + e^−b), or without EXACT that of the likelier alone.

fn either(a: f32, b: f32) -> f32 {
  let least = select(b, a, a < b);
  if (EXACT) {
    return least - log(1.0 + exp(-min(abs(a - b), 30.0)));
  }
  return least;
}
