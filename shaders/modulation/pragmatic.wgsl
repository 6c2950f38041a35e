// In place of demap.wgsl, for Gray QAM: a soft bit is the signed distance to the bit's nearest boundary, in units of SPACING.

fn visit(row: u32, index: u32) {
  let first = (row * LENGTH + index) * BITS;
  var bits = load(row, index) / SPACING;
  @unroll for (var i = 0u; i < AXIS_BITS; i++) {
    llrs[first + i] = bits.x;
    llrs[first + AXIS_BITS + i] = bits.y;
    bits = f32(AXIS_POINTS >> (i + 1u)) - abs(bits);
  }
}
