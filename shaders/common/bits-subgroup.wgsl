// Bits kept in the registers of one subgroup: lane l has quads l, l + LANES, ..., and words travel by shuffles.

extern const QUADS_PER_LANE, LANES, QUADS: u32;
extern fn quad(row: u32, index: u32) -> vec4u;

var<private> quads: array<vec4u, QUADS_PER_LANE>;

fn prepare(row: u32, team: u32, lane: u32) {
  @unroll for (var slot = 0u; slot < QUADS_PER_LANE; slot++) {
    quads[slot] = quad(row, min(slot * LANES + lane, QUADS - 1u));
  }
}

fn word(row: u32, index: u32) -> u32 {
  let owner = index / 4u % LANES;
  var bits = subgroupShuffle(quads[0], owner);
  @unroll for (var slot = 1u; slot < QUADS_PER_LANE; slot++) {
    bits = select(bits, subgroupShuffle(quads[slot], owner), index / (4u * LANES) == slot);
  }
  let pair = select(bits.xy, bits.zw, (index & 2u) != 0u);
  return select(pair.x, pair.y, (index & 1u) != 0u);
}
