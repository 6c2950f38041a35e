// The list of a polar decoder, where a workgroup is one subgroup. Each of a block's PATHS has LANES neighbouring lanes.
// Paths are never copied: a fork tells each lane the `source`, the lane that held its path before, and whatever the
// path left behind is fetched from there by shuffles, when it is needed.
//   PATH_LEVELS = log2(PATHS).
//   WHOLE_SUBGROUP: whether one block takes all lanes.
//   CRC_MASK: the checks that are the CRC's.

extern const PATHS, LANES, PATH_LEVELS, CRC_MASK: u32;
extern const WHOLE_SUBGROUP: bool;

const TEAM = PATHS * LANES;
// The metric of a position in the list that has no path yet.
const UNUSED = 1e37;

var<private> lane: u32;
var<private> metric: f32;
// The checks that a path's bits so far leave at 1.
var<private> syndrome: u32;

fn beginPaths(local: u32) {
  lane = local;
  metric = select(UNUSED, 0.0, local % TEAM < LANES);
  syndrome = 0u;
}

fn fromLane(bits: u32, source: u32) -> u32 {
  if (PATHS == 1u) {
    return bits;
  }
  return subgroupShuffle(bits, source);
}

// A metric as an integer of the same order, with its path's number in the lowest bits.
fn ranked(value: f32) -> u32 {
  return (bitcast<u32>(value) & (0x80000000u - PATHS)) | (lane / LANES % PATHS);
}

fn leastOfPaths(own: u32) -> u32 {
  if (WHOLE_SUBGROUP) {
    return subgroupMin(own);
  }
  var least = own;
  @unroll for (var level = 0u; level < PATH_LEVELS; level++) {
    least = min(least, subgroupShuffleXor(least, LANES << level));
  }
  return least;
}

// Every path offers its other continuation, whose metric is higher by `price`, and the best PATHS of all stay: the best offer
// takes the place of the worst path until none is better. At a useful SNR that is mostly at once.
// Gives the source, and whether this lane has taken an offer.
fn fork(price: f32) -> vec2u {
  var outcome = vec2u(lane, 0u);
  let offered = metric + price;
  var offer = ranked(offered);
  loop {
    let own = ranked(metric);
    let best = leastOfPaths(offer);
    let worst = ~leastOfPaths(~own);
    let swaps = best / PATHS < worst / PATHS;
    if (!subgroupAny(swaps)) {
      break;
    }
    let source = lane - lane % TEAM + best % PATHS * LANES + lane % LANES;
    let taken = subgroupShuffle(offered, source);
    offer = select(offer, ~0u, swaps && offer == best);
    if (swaps && own == worst) {
      metric = taken;
      outcome = vec2u(source, 1u);
    }
  }
  return outcome;
}

// Whether this lane has the best path whose CRC holds, or failing that the best.
fn wins() -> bool {
  let own = ranked(metric) | select(0x80000000u, 0u, (syndrome & CRC_MASK) == 0u);
  return own == leastOfPaths(own);
}
