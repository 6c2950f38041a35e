// max*, the Jacobian logarithm, on negated metrics: −ln(e^−a + e^−b). Max-log keeps only min(a, b).

extern const EXACT: bool;

fn maxStar(a: f32, b: f32) -> f32 {
  let least = min(a, b);
  if (EXACT) {
    return least - log(1.0 + exp(-min(abs(a - b), 30.0)));
  }
  return least;
}
