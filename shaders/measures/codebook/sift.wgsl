// Tries the leaves of a stem on one criterion: all together on its first probes, which few survive, and then each
// survivor alone on the rest. It gives up as soon as none is left.

fn strike(survivors: ptr<function, Survivors>, leaf: u32, peak: f32, limit: f32) {
  let bit = leafBit(leaf);
  survivors.maybe &= ~select(vec2u(), bit, peak >= limit + SLACK);
  survivors.surely &= ~select(vec2u(), bit, peak >= limit - SLACK);
}

fn sift(survivors: ptr<function, Survivors>, stem: Stem, limit: f32) -> bool {
  if (PRUNES && pruned(stem, 1.0001 * sqrt(limit + SLACK))) {
    return false;
  }
  if (TOGETHER) {
    var peaks: Peaks;
    if (!raiseAll(&peaks, stem, limit + SLACK)) {
      return false;
    }
    @unroll for (var leaf = 0u; leaf < LEAVES; leaf++) {
      strike(survivors, leaf, peaks[leaf], limit);
    }
  }
  if (ALONE) {
    let rest = restOf(stem);
    for (var open = survivors.maybe; any(open != vec2u());) {
      let leaf = takeLeaf(&open);
      strike(survivors, leaf, restPeak(rest, leaf, limit + SLACK), limit);
    }
  }
  return any(survivors.maybe != vec2u());
}
