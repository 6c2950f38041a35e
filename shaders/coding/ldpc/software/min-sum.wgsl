// Min-sum for a check whose DEGREE bits all lie in registers. The least of the others' magnitudes is found up a binary tree and down
// again, which makes shorter chains than a running minimum. Node n has the children 2n and 2n + 1, and the leaves begin at DEGREE.
//   NODES = 2·DEGREE.
//   OFFSET: whether this is offset min-sum.

extern const DEGREE, NODES: u32;
extern const MOST_MESSAGE: f32;
extern const OFFSET: bool;

const SIGN = 0x80000000u;

// The check-to-bit messages. `correction` is the scaling and the offset.
fn minSum(llrs: array<f32, DEGREE>, correction: vec2f) -> array<f32, DEGREE> {
  // Magnitudes order as their words do, and words have no NaN to mind.
  var below: array<u32, NODES>;
  var parity = 0u;
  @unroll for (var bit = 0u; bit < DEGREE; bit++) {
    below[DEGREE + bit] = bitcast<u32>(llrs[bit]) & ~SIGN;
    parity ^= bitcast<u32>(llrs[bit]);
  }
  @unroll for (var back = 1u; back < DEGREE; back++) {
    const node = DEGREE - back;
    below[node] = min(below[2u * node], below[2u * node + 1u]);
  }
  var elsewhere: array<u32, NODES>;
  elsewhere[1] = bitcast<u32>(MOST_MESSAGE);
  @unroll for (var node = 2u; node < NODES; node++) {
    elsewhere[node] = min(elsewhere[node / 2u], below[node ^ 1u]);
  }
  let factor = bitcast<u32>(select(correction.x, 1.0, OFFSET)) | (parity & SIGN);
  var messages: array<f32, DEGREE>;
  @unroll for (var bit = 0u; bit < DEGREE; bit++) {
    let least = bitcast<f32>(elsewhere[DEGREE + bit]);
    let magnitude = select(least, max(least * correction.x - correction.y, 0.0), OFFSET);
    messages[bit] = magnitude * bitcast<f32>(factor ^ (bitcast<u32>(llrs[bit]) & SIGN));
  }
  return messages;
}
