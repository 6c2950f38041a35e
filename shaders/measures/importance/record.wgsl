// The rest of weigh.wgsl's sink, which adds a symbol's weight and its square to the bin of its PAPR.
// Both sums are integers: a value's exponent selects one of LIMBS counters, and its rounded mantissa is added there.

extern const LIMBS, BINS: u32;
extern const OWN_MEAN: bool;
extern const BINS_PER_DB, ZERO_BIN, PLAIN_SHARE, LEAST_EXPONENT, LIMB_BITS, MANTISSA_BITS: f32;
extern fn count(counter: u32, amount: u32);
extern fn powers(row: u32, index: u32) -> vec2f;

fn merge(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(larger(a.x, b.x), a.y + b.y);
}

fn add(first: u32, exponent: f32, limbBits: f32, mantissaBits: f32) {
  let limb = clamp(floor(exponent / limbBits), 0.0, f32(LIMBS - 1u));
  count(first + u32(limb), u32(exp2(exponent - limb * limbBits + mantissaBits) + 0.5));
}

fn finish(row: u32, summary: vec2f) {
  let papr = summary.x / select(1.0, powers(row, 0u).y, OWN_MEAN);
  let bin = u32(clamp(floor(toDb(papr) * BINS_PER_DB + (ZERO_BIN + 0.5)), 0.0, f32(BINS - 1u)));
  let exponent = -log2(summary.y + PLAIN_SHARE) - LEAST_EXPONENT;
  add(2u * LIMBS * bin, exponent, LIMB_BITS, MANTISSA_BITS);
  add(2u * LIMBS * bin + LIMBS, 2.0 * exponent, 2.0 * LIMB_BITS, MANTISSA_BITS - LIMB_BITS);
}
