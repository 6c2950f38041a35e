// Hands the values of one frame to the host, as the bits of their floats in two counters each, from FIRST on.
// Expects the functions load, count; the constants ROW_STEP, FIRST, LENGTH.

fn visit(row: u32, index: u32) {
  let bits = bitcast<vec2u>(load(row * ROW_STEP, index));
  count(FIRST + 2u * (row * LENGTH + index), bits.x);
  count(FIRST + 2u * (row * LENGTH + index) + 1u, bits.y);
}
