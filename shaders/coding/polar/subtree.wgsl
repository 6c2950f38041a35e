// The subtrees of one SIZE. A path's LLR i lies in register i / LANES of its lane i % LANES, and the bits of its codeword lie
// likewise, the first register's lowest in a word. A subtree smaller than LANES is repeated over the lanes.
//   nodes: for each subtree its kind and the checks that its last leaf takes part in, numbered as in a heap.
//   FROZEN, UNFROZEN, REPETITION, PARITY_CHECK and SPLIT: the kinds of subtree. HAS_… says which this size has.
//   REGISTERS and WORDS: of a lane.
//   HALF_REGISTERS and HALF_WORDS: a lane's registers and words in a subtree of half the size.
//   SUM_LEVELS = log2(min(SIZE, LANES)).
//   llrAt(i) and llrFrom(i, source): `stored` and `storedBy`, except in the root's two halves.
//   halfLlrs, Half and decodeHalf: `llrs`, `Decoded` and the decoder of half the size.
//   PATHS: the list size. lane, metric, syndrome, fromLane and fork are from paths.wgsl.

extern const WORDS, SIZE, LANES, REGISTERS, SUM_LEVELS, REPETITION, PARITY_CHECK, PATHS, HALF_REGISTERS, HALF_WORDS,
  UNFROZEN, SPLIT, FROZEN: u32;
extern const HAS_REPETITION, HAS_PARITY_CHECK, HAS_UNFROZEN, HAS_WHOLE: bool;
extern alias Half;
extern var lane, syndrome: u32;
extern var metric: f32;
extern var halfLlrs: array<f32>;
extern var nodes: array<vec4u>;
extern fn fromLane(bits: u32, source: u32) -> u32;
extern fn llrAt(i: u32) -> f32;
extern fn penalty(llr: f32) -> f32;
extern fn fork(price: f32) -> vec2u;
extern fn boxPlus(a: f32, b: f32) -> f32;
extern fn llrFrom(i: u32, source: u32) -> f32;
extern fn decodeHalf(node: u32) -> Decoded;

// A subtree's codeword, and the lane that held this path when the subtree began.
struct Decoded {
  bits: array<u32, WORDS>,
  source: u32,
}

// In a subtree of up to LANES, the distance between the lanes that hold the two halves.
const ACROSS = min(SIZE, LANES) / 2u;

var<private> llrs: array<f32, REGISTERS>;

fn stored(i: u32) -> f32 {
  return llrs[i];
}

fn storedBy(i: u32, source: u32) -> f32 {
  return bitcast<f32>(fromLane(bitcast<u32>(llrs[i]), source));
}

fn sumOverLanes(own: f32) -> f32 {
  var total = own;
  @unroll for (var level = 0u; level < SUM_LEVELS; level++) {
    total += subgroupShuffleXor(total, 1u << level);
  }
  return total;
}

// Without a list, successive cancellation finds the hard decisions of a subtree that has no frozen bit.
fn hardDecisions() -> Decoded {
  var decoded = Decoded(array<u32, WORDS>(), lane);
  @unroll for (var i = 0u; i < REGISTERS; i++) {
    decoded.bits[i / 32u] |= u32(llrAt(i) < 0.0) << (i % 32u);
  }
  return decoded;
}

// A subtree in which at most the last leaf is not 0, so that all bits of its codeword are equal.
fn repeatedBit(kind: u32, checks: u32) -> Decoded {
  let forks = HAS_REPETITION && kind == REPETITION;
  var bit = u32(HAS_PARITY_CHECK && kind == PARITY_CHECK && (syndrome & checks) != 0u);
  var total = 0.0;
  if (forks) {
    @unroll for (var i = 0u; i < REGISTERS; i++) {
      total += llrAt(i);
    }
    total = sumOverLanes(total);
    bit = u32(total < 0.0);
  }
  var decoded = Decoded(array<u32, WORDS>(), lane);
  if (PATHS > 1u) {
    var cost = 0.0;
    @unroll for (var i = 0u; i < REGISTERS; i++) {
      cost += penalty(flipped(llrAt(i), bit << 31u));
    }
    metric += sumOverLanes(cost);
    if (forks) {
      let outcome = fork(abs(total));
      decoded.source = outcome.x;
      bit = fromLane(bit, outcome.x) ^ outcome.y;
      syndrome = fromLane(syndrome, outcome.x);
    }
  }
  syndrome ^= bit * checks;
  @unroll for (var word = 0u; word < WORDS; word++) {
    decoded.bits[word] = bit * (0xffffffffu >> (32u - min(REGISTERS, 32u)));
  }
  return decoded;
}

fn toFirstHalf() {
  if (SIZE <= LANES) {
    halfLlrs[0] = boxPlus(llrAt(0u), subgroupShuffleXor(llrAt(0u), ACROSS));
    return;
  }
  @unroll for (var i = 0u; i < HALF_REGISTERS; i++) {
    halfLlrs[i] = boxPlus(llrAt(i), llrAt(i + REGISTERS / 2u));
  }
}

fn toSecondHalf(first: Half) {
  if (SIZE <= LANES) {
    let upper = subgroupShuffle(llrAt(0u), first.source & ~ACROSS);
    halfLlrs[0] = subgroupShuffle(llrAt(0u), first.source | ACROSS) + flipped(upper, first.bits[0] << 31u);
    return;
  }
  @unroll for (var i = 0u; i < HALF_REGISTERS; i++) {
    let upper = flipped(llrFrom(i, first.source), first.bits[i / 32u] << (31u - i % 32u));
    halfLlrs[i] = llrFrom(i + REGISTERS / 2u, first.source) + upper;
  }
}

// The codeword is the sum of the halves' codewords, and then the second's.
fn joined(first: Half, second: Half) -> Decoded {
  var decoded = Decoded(array<u32, WORDS>(), fromLane(first.source, second.source));
  @unroll for (var word = 0u; word < HALF_WORDS; word++) {
    let sum = fromLane(first.bits[word], second.source) ^ second.bits[word];
    if (SIZE <= LANES) {
      decoded.bits[word] = select(second.bits[word], sum, (lane & ACROSS) == 0u);
    } else {
      decoded.bits[word] |= sum;
      decoded.bits[word + HALF_REGISTERS / 32u] |= second.bits[word] << (HALF_REGISTERS % 32u);
    }
  }
  return decoded;
}

fn decodeWhole(node: u32) -> Decoded {
  let kind = nodes[node].x;
  if (HAS_UNFROZEN && kind == UNFROZEN) {
    return hardDecisions();
  }
  return repeatedBit(kind, nodes[node].y);
}

// One loop serves both halves, so that each size's code is inlined once.
fn decode(node: u32) -> Decoded {
  if (HAS_WHOLE && nodes[node].x != SPLIT) {
    return decodeWhole(node);
  }
  var first: Half;
  var second: Half;
  for (var side = 0u; side < 2u; side++) {
    first = second;
    if (side == 1u) {
      toSecondHalf(first);
    } else if (PATHS > 1u || nodes[2u * node].x != FROZEN) {
      toFirstHalf();
    }
    second = decodeHalf(2u * node + side);
  }
  return joined(first, second);
}
