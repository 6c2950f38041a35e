// In place of demap.wgsl, for Gray QAM: a soft bit is the signed distance to the bit's nearest boundary, in units of SPACING.

extern const BITS, AXIS_BITS, AXIS_POINTS: u32;
extern const SPACING: f32;

fn demapPoint(row: u32, index: u32, received: vec2f) -> array<f32, BITS> {
  var llrs: array<f32, BITS>;
  var bits = received / SPACING;
  @unroll for (var i = 0u; i < AXIS_BITS; i++) {
    llrs[i] = bits.x;
    llrs[AXIS_BITS + i] = bits.y;
    bits = f32(AXIS_POINTS >> (i + 1u)) - abs(bits);
  }
  return llrs;
}
