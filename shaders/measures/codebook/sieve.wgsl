// Counts the words under both limits, and refers to the host those that f32 cannot settle.
// The first PICR_PROBES probes are of the PICR, and the PAR_PROBES after them of the PAR.
// `guide` has the limit of the PICR, that of the PAR, and whether the host wants every word that may pass.

// A bit for each leaf: those that may be under the limits, and those that surely are.
struct Survivors {
  maybe: array<u32, MASKS>,
  surely: array<u32, MASKS>,
}

const PROBES_BETWEEN_CHECKS = 16u;
const OUT = 3e38;

// Whether at some probe the stem lies so far out that no leaf can bring it back.
fn pruned(stem: Stem, first: u32, end: u32, ceiling: f32) -> bool {
  let radius = 1.0001 * sqrt(ceiling);
  for (var probe = first; probe < end; probe++) {
    let bound = radius + leafReach(probe);
    if (power(stemValue(stem, probe)) > bound * bound) {
      return true;
    }
  }
  return false;
}

// Tries the survivors on a run of probes. It gives up as soon as none is left.
fn sift(survivors: ptr<function, Survivors>, stem: Stem, first: u32, end: u32, limit: f32, slack: f32) -> bool {
  var peaks: Peaks;
  @unroll for (var leaf = 0u; leaf < LEAVES; leaf++) {
    peaks[leaf] = select(0.0, OUT, (survivors.maybe[leaf / 32u] & (1u << (leaf % 32u))) == 0u);
  }
  for (var probe = first; probe < end;) {
    let check = min(probe + PROBES_BETWEEN_CHECKS, end);
    for (; probe < check; probe++) {
      raise(&peaks, stem, probe);
    }
    var lowest = bitcast<i32>(peaks[0]);
    @unroll for (var leaf = 1u; leaf < LEAVES; leaf++) {
      lowest = min(lowest, bitcast<i32>(peaks[leaf]));
    }
    if (bitcast<f32>(lowest) >= limit + slack) {
      return false;
    }
  }
  @unroll for (var leaf = 0u; leaf < LEAVES; leaf++) {
    survivors.maybe[leaf / 32u] &= ~select(0u, 1u << (leaf % 32u), peaks[leaf] >= limit + slack);
    survivors.surely[leaf / 32u] &= ~select(0u, 1u << (leaf % 32u), peaks[leaf] >= limit - slack);
  }
  return true;
}

fn run(workgroup: u32, lane: u32) {
  let stem = stemOf(workgroup, lane);
  if (stem.weight == 0u) {
    return;
  }
  var survivors: Survivors;
  @unroll for (var mask = 0u; mask < MASKS; mask++) {
    survivors.maybe[mask] = reverseBits(leadingOnes(i32(FRAME_WORDS) - i32(32u * mask)));
  }
  survivors.surely = survivors.maybe;

  if (PICR_PROBES > 0u) {
    if (pruned(stem, 0u, PICR_PROBES, guide[0] + PICR_SLACK)) {
      return;
    }
    if (!sift(&survivors, stem, 0u, PICR_PROBES, guide[0], PICR_SLACK)) {
      return;
    }
  }
  if (PAR_PROBES > 0u) {
    if (!sift(&survivors, stem, PICR_PROBES, PICR_PROBES + PAR_PROBES, guide[1], PAR_SLACK)) {
      return;
    }
  }

  var passed = 0u;
  for (var mask = 0u; mask < MASKS; mask++) {
    let settled = select(survivors.surely[mask], 0u, guide[2] > 0.0);
    passed += countOneBits(settled);
    for (var open = survivors.maybe[mask] & ~settled; open != 0u; open &= open - 1u) {
      referLeaf(stem, 32u * mask + firstTrailingBit(open));
    }
  }
  if (passed > 0u) {
    count(PASSED, passed * stem.weight);
  }
}
