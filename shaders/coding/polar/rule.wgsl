// The arithmetic of successive cancellation, in LLRs (Balatsoukas-Stimming et al., 2015).
//   EXACT: false for min-sum.

extern const EXACT: bool;

// ln(1 + e^−x), for x ≥ 0. Min-sum leaves it out.
fn correction(x: f32) -> f32 {
  if (EXACT) {
    return log(1.0 + exp(-min(x, 30.0)));
  }
  return 0.0;
}

// What deciding a bit as 0 adds to a path's metric.
fn penalty(llr: f32) -> f32 {
  return max(-llr, 0.0) + correction(abs(llr));
}

// The LLR of the sum of two bits.
fn boxPlus(a: f32, b: f32) -> f32 {
  var magnitude = min(abs(a), abs(b));
  if (EXACT) {
    magnitude = max(magnitude + correction(abs(a) + abs(b)) - correction(abs(abs(a) - abs(b))), 0.0);
  }
  return flipped(magnitude, bitcast<u32>(a) ^ bitcast<u32>(b));
}
