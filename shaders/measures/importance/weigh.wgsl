// Reduces a symbol's samples to their peak, and the likelihood ratio of the mixture to the untilted distribution:
// Σ over tilts and times of I0(λ·|x|)·exp(offset − μ·mean power).
// A tilt has its (λ, μ) in TILTS and its offset in OFFSETS. If SPECIAL is not 0, the tilts from there on are for the special times.

extern const PENALISED: bool;
extern const SPECIAL, LEVELS: u32;
extern const TILTS, OFFSETS: array<vec2f>;
extern const MOST_EXPONENT: f32;
extern var isSpecial: array<u32>;
extern fn powers(row: u32, index: u32) -> vec2f;

// I0(z)·exp(−z), to 2e-7 (Abramowitz and Stegun, 9.8.1 and 9.8.2).
fn scaledBessel(z: f32) -> f32 {
  let t = min(z * z / 14.0625, 1.0);
  let near = 1.0 + t * (3.5156229 + t * (3.0899424 + t * (1.2067492 + t * (0.2659732 + t * (0.0360768 + t * 0.0045813)))));
  let u = 3.75 / max(z, 3.75);
  let tail = 0.00916281 + u * (-0.02057706 + u * (0.02635537 + u * (-0.01647633 + u * 0.00392377)));
  let far = 0.39894228 + u * (0.01328592 + u * (0.00225319 + u * (-0.00157565 + u * tail)));
  return select(far * sqrt(u / 3.75), near * exp(-z), z < 3.75);
}

fn consume(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f {
  let instant = power(value);
  var meanPower = 0.0;
  if (PENALISED) {
    meanPower = powers(row, 0u).y;
  }
  let special = SPECIAL > 0u && isSpecial[time] != 0u;
  var density = summary.y;
  @unroll for (var levelIndex = 0u; levelIndex < LEVELS; levelIndex++) {
    let tilt = select(TILTS[levelIndex], TILTS[SPECIAL + levelIndex], special);
    let offset = select(OFFSETS[levelIndex].x, OFFSETS[SPECIAL + levelIndex].x, special);
    let z = tilt.x * sqrt(instant);
    density += scaledBessel(z) * exp(min(z + offset - tilt.y * meanPower, MOST_EXPONENT));
  }
  return vec2f(larger(summary.x, instant), density);
}
