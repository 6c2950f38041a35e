// One row of a quasi-cyclic code's base graph. Invocation z has check z, whose messages stay in its registers.
// The row has DEGREE edges to the columns of `beliefs`, at SLOTS and under SHIFTS. With HAS_LEAF it has one more, to a
// column that no other row has. Such a bit's message to its check is always the channel's LLR.
//   beliefs: [slot][position].
//   leafSigns: the hard decisions on the degree-1 bits, with this row's at LEAF_BIT.
//   lastMessages and nextMessages: from check-rules.wgsl.

extern const Z, LEAF_COLUMN, LEAF_SHIFT, DEGREE, LEAF_BIT: u32;
extern const HAS_LEAF: bool;
extern const SLOTS, SHIFTS: array<u32>;
extern var beliefs: array<f32>;
extern var leafSigns: array<u32>;
extern fn llr(row: u32, index: u32) -> f32;
extern fn lastMessages() -> array<f32, DEGREE>;
extern fn nextMessages(extrinsics: array<f32, DEGREE>, leaf: f32) -> array<f32, DEGREE + 1u>;

var<private> leaf: f32;

fn addressOf(slot: u32, shift: u32, z: u32) -> u32 {
  return slot * Z + min(z + shift, z + shift - Z);
}

fn start(row: u32, z: u32) {
  if (HAS_LEAF) {
    leaf = llr(row, addressOf(LEAF_COLUMN, LEAF_SHIFT, z));
  }
}

fn update(z: u32) {
  var extrinsics = lastMessages();
  @unroll for (var j = 0u; j < DEGREE; j++) {
    extrinsics[j] = beliefs[addressOf(SLOTS[j], SHIFTS[j], z)] - extrinsics[j];
  }
  let messages = nextMessages(extrinsics, leaf);
  @unroll for (var j = 0u; j < DEGREE; j++) {
    beliefs[addressOf(SLOTS[j], SHIFTS[j], z)] = extrinsics[j] + messages[j];
  }
  if (HAS_LEAF) {
    leafSigns[LEAF_BIT / 32u] = insertBits(leafSigns[LEAF_BIT / 32u], u32(leaf + messages[DEGREE] < 0.0), LEAF_BIT % 32u, 1u);
  }
}

// Whether the hard decisions fail check z.
fn fails(z: u32) -> bool {
  var signs = select(0u, leafSigns[LEAF_BIT / 32u] << (31u - LEAF_BIT % 32u), HAS_LEAF);
  @unroll for (var j = 0u; j < DEGREE; j++) {
    signs ^= bitcast<u32>(beliefs[addressOf(SLOTS[j], SHIFTS[j], z)]);
  }
  return signs >= 0x80000000u;
}
