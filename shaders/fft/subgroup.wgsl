// The later pass of kernels.wgsl, through subgroup shuffles. A subgroup of LANES invocations has one row, RADIX points
// each; then each lane does SHARE = ⌈RADIX / LANES⌉ transforms across the lanes.
//
// A shuffle moves the same register of every lane, whereas a transpose wants a different one from each.
// So lane j twists input i by exp(j2π·ij/LANES), which rotates its outputs by j·SHARE positions for free:
// its register d·SHARE + u then holds the point that lane j + d needs. Where LANES does not divide RADIX, the points are
// PADDED with zeros to SLOTS, and selects rotate them, one for each of the ROTATING_BITS of j.
//   dftAcross: the LANES-point DFT.
//   SHARED_STEPS: the steps of column 0.
//   merge: the sink's, applied in LEVELS = log2(LANES) steps.
//   IGNORES_PHASE: a sample may be left rotated by any angle.

extern const HELD, SLOTS, LANES, ROUNDS, POINTS, BRANCHES, SHARE, ROTATING_BITS, RADIX, LEVELS: u32;
extern const SHARED_STEPS: array<vec2f>;
extern const PADDED, IGNORES_PHASE: bool;
extern var roots: array<vec2f>;
extern fn dftAcross(x: array<vec2f>) -> array<vec2f>;
extern fn merge(a: vec2f, b: vec2f) -> vec2f;

var<private> steps: array<vec2f, HELD>;
var<private> twiddles: array<vec2f, SLOTS>;
var<private> turns: array<vec2f, LANES>;

fn setUp(team: u32, lane: u32) {
  let ramp = roots[lane * ROUNDS];
  @unroll for (var i = 0u; i < HELD; i++) {
    steps[i] = multiply(ramp, SHARED_STEPS[i]);
  }
  // One read gives each lane a root that the others need.
  let ownTurn = roots[lane * (POINTS / LANES)];
  let fine = roots[lane * BRANCHES];
  @unroll for (var d = 0u; d < LANES; d++) {
    turns[d] = subgroupShuffle(ownTurn, d * lane % LANES);
    twiddles[d * SHARE] = roots[lane * ((d + lane) % LANES) * (SHARE * BRANCHES) % POINTS];
    @unroll for (var u = 1u; u < SHARE; u++) {
      twiddles[d * SHARE + u] = multiply(twiddles[d * SHARE + u - 1u], fine);
    }
  }
}

fn twist(i: u32, value: vec2f) -> vec2f {
  return select(multiply(value, turns[i % LANES]), value, PADDED || i % LANES == 0u);
}

// Register m takes the value of register m + positions·SHARE.
fn rotatedSlots(original: array<vec2f, SLOTS>, positions: u32) -> array<vec2f, SLOTS> {
  var slots = original;
  @unroll for (var bit = 0u; bit < ROTATING_BITS; bit++) {
    let before = slots;
    @unroll for (var m = 0u; m < SLOTS; m++) {
      slots[m] = select(before[m], before[(m + (SHARE << bit)) % SLOTS], (positions & (1u << bit)) != 0u);
    }
  }
  return slots;
}

fn toSamples(branch: u32, lane: u32, points: array<vec2f, RADIX>) -> array<vec2f, SLOTS> {
  var slots: array<vec2f, SLOTS>;
  @unroll for (var m = 0u; m < RADIX; m++) {
    slots[m] = points[m];
  }
  slots = rotatedSlots(slots, lane);

  var samples: array<vec2f, SLOTS>;
  @unroll for (var u = 0u; u < SHARE; u++) {
    // Element e comes from lane + e, so the outputs lack a factor exp(j2π·lane·t/LANES).
    var across: array<vec2f, LANES>;
    @unroll for (var e = 0u; e < LANES; e++) {
      const m = (LANES - e) % LANES * SHARE + u;
      across[e] = subgroupShuffle(multiply(slots[m], twiddles[m]), (lane + e) % LANES);
    }
    across = dftAcross(across);
    @unroll for (var t = 0u; t < LANES; t++) {
      samples[u * LANES + t] = select(multiply(across[t], turns[t]), across[t], IGNORES_PHASE);
    }
  }
  return samples;
}

// A sample that toSamples left turned comes back conjugated, so its turn cancels the one that is left out here.
fn fromSamples(branch: u32, lane: u32, samples: array<vec2f, SLOTS>) -> array<vec2f, RADIX> {
  var slots: array<vec2f, SLOTS>;
  @unroll for (var u = 0u; u < SHARE; u++) {
    var across: array<vec2f, LANES>;
    @unroll for (var t = 0u; t < LANES; t++) {
      across[t] = select(multiply(samples[u * LANES + t], turns[t]), samples[u * LANES + t], IGNORES_PHASE);
    }
    across = dftAcross(across);
    @unroll for (var e = 0u; e < LANES; e++) {
      const m = (LANES - e) % LANES * SHARE + u;
      slots[m] = multiply(subgroupShuffle(across[e], (lane + LANES - e) % LANES), twiddles[m]);
    }
  }
  slots = rotatedSlots(slots, LANES - lane);

  var points: array<vec2f, RADIX>;
  @unroll for (var m = 0u; m < RADIX; m++) {
    points[m] = slots[m];
  }
  return points;
}

fn timeOf(branch: u32, lane: u32, slot: u32) -> u32 {
  return branch + BRANCHES * (lane * SHARE + slot / LANES + RADIX * (slot % LANES));
}

fn holds(lane: u32, slot: u32) -> bool {
  return !PADDED || lane * SHARE + slot / LANES < RADIX;
}

fn combine(lane: u32, own: vec2f) -> vec2f {
  var summary = own;
  @unroll for (var level = 0u; level < LEVELS; level++) {
    summary = merge(summary, subgroupShuffleXor(summary, 1u << level));
  }
  return summary;
}

fn broadcast(lane: u32, summary: vec2f) -> vec2f {
  return subgroupShuffle(summary, 0u);
}

fn allGaveUp(over: bool) -> bool {
  return subgroupAny(over);
}
