// The rule of a check node. A bit's `doubt` is φ(|LLR|) for sum-product, and −|LLR| for min-sum.
// The node keeps the largest doubt apart from the others, so it can leave any one bit out without an array or a loss of precision.
//   MOST_PHI and MOST_MESSAGE: the bounds on a message.

extern const MOST_PHI, MOST_MESSAGE: f32;
extern const SUM_PRODUCT: bool;

struct Check {
  largest: f32,
  // Of the other doubts, the sum for sum-product and the largest for min-sum.
  rest: f32,
  weakestBit: u32,
  negative: bool,
}

// φ(x) = −ln tanh(x/2), which is its own inverse. The series serve where the closed form would cancel.
fn phi(magnitude: f32) -> f32 {
  let x = clamp(magnitude, 2.0 * exp(-MOST_PHI), MOST_PHI);
  let t = exp(-x);
  let ratio = select((1.0 + t) / max(1.0 - t, 0.01), 2.0 / x + x / 6.0, x < 0.06);
  return select(log(ratio), 2.0 * t * (1.0 + t * t * (1.0 / 3.0 + t * t / 5.0)), x > 2.3);
}

fn doubtOf(llr: f32) -> f32 {
  if (SUM_PRODUCT) {
    return phi(abs(llr));
  }
  return -abs(llr);
}

fn emptyCheck() -> Check {
  let none = select(-MOST_MESSAGE, 0.0, SUM_PRODUCT);
  return Check(none, none, 0u, false);
}

fn withBit(check: Check, bit: u32, llr: f32) -> Check {
  let doubt = doubtOf(llr);
  let lesser = min(doubt, check.largest);
  let rest = select(max(check.rest, lesser), check.rest + lesser, SUM_PRODUCT);
  return Check(max(doubt, check.largest), rest, select(check.weakestBit, bit, doubt > check.largest), check.negative != (llr < 0.0));
}

// The check-to-bit message, from the other bits. `correction` is min-sum's scaling and offset.
fn messageTo(check: Check, bit: u32, llr: f32, correction: vec2f) -> f32 {
  var magnitude: f32;
  if (SUM_PRODUCT) {
    magnitude = phi(check.rest + select(check.largest - doubtOf(llr), 0.0, bit == check.weakestBit));
  } else {
    magnitude = max(-select(check.largest, check.rest, bit == check.weakestBit) * correction.x - correction.y, 0.0);
  }
  return select(magnitude, -magnitude, check.negative != (llr < 0.0));
}
