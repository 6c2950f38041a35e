// Hands the values of one frame to the host, as the bits of their floats in two counters each, from FIRST on.

extern const ROW_STEP, FIRST, LENGTH: u32;
extern fn load(row: u32, index: u32) -> vec2f;
extern fn count(counter: u32, amount: u32);

fn visit(row: u32, index: u32) {
  let bits = bitcast<vec2u>(load(row * ROW_STEP, index));
  count(FIRST + 2u * (row * LENGTH + index), bits.x);
  count(FIRST + 2u * (row * LENGTH + index) + 1u, bits.y);
}
