// Bits kept in the registers of one subgroup: lane l has vectors l, l + LANES, ..., and words travel by shuffles.

extern const VECTORS_PER_LANE, LANES, VECTORS: u32;
extern fn vector(row: u32, index: u32) -> vec4u;

var<private> vectors: array<vec4u, VECTORS_PER_LANE>;

fn prepare(row: u32, team: u32, lane: u32) {
  @unroll for (var slot = 0u; slot < VECTORS_PER_LANE; slot++) {
    vectors[slot] = vector(row, min(slot * LANES + lane, VECTORS - 1u));
  }
}

fn word(row: u32, index: u32) -> u32 {
  let owner = index / 4u % LANES;
  var bits = subgroupShuffle(vectors[0], owner);
  @unroll for (var slot = 1u; slot < VECTORS_PER_LANE; slot++) {
    bits = select(bits, subgroupShuffle(vectors[slot], owner), index / (4u * LANES) == slot);
  }
  let pair = select(bits.xy, bits.zw, (index & 2u) != 0u);
  return select(pair.x, pair.y, (index & 1u) != 0u);
}
