// A standard's labelling: bit i of its label is bit POSITIONS[i] of the Gray label, or with INVERTED its complement.

extern const BITS: u32;
extern const INVERTED: bool;
extern const POSITIONS: array<u32>;
extern const TURN: vec2f;
extern fn grayPoint(label: u32) -> vec2f;
extern fn grayLlr(row: u32, index: u32) -> f32;

fn point(label: u32) -> vec2f {
  var gray = 0u;
  @unroll for (var i = 0u; i < BITS; i++) {
    gray |= (((label >> (BITS - 1u - i)) & 1u) ^ u32(INVERTED)) << (BITS - 1u - POSITIONS[i]);
  }
  return grayPoint(gray);
}

fn llr(row: u32, index: u32) -> f32 {
  var position = 0u;
  @unroll for (var i = 0u; i < BITS; i++) {
    position = select(position, POSITIONS[i], index % BITS == i);
  }
  return grayLlr(row, index / BITS * BITS + position) * select(1.0, -1.0, INVERTED);
}

// 3GPP's BPSK lies on the diagonal.
fn turnedPoint(label: u32) -> vec2f {
  return multiply(grayPoint(label), TURN);
}
