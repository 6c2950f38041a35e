// In place of demap.wgsl, for Gray QAM: a soft bit is the signed distance to the bit's nearest boundary, in units of SPACING.
// Expects the buffer llrs; the constants LENGTH, BITS, SPACING, AXIS_BITS, AXIS_POINTS.

fn demapPoint(row: u32, index: u32, received: vec2f) {
  let first = (row * LENGTH + index) * BITS;
  var bits = received / SPACING;
  @unroll for (var i = 0u; i < AXIS_BITS; i++) {
    llrs[first + i] = bits.x;
    llrs[first + AXIS_BITS + i] = bits.y;
    bits = f32(AXIS_POINTS >> (i + 1u)) - abs(bits);
  }
}
