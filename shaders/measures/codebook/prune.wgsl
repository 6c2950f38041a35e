// Tries the suffixes of a partial word on one criterion: all together on its first projections, which few survive, and then each
// survivor alone on the rest. It gives up as soon as none is left.
// Expects the functions suffixBit, pruned, raiseAll, restOf, takeSuffix, restPeak; the types Survivors, PartialWord,
// Peaks; the constants SLACK, PRUNES, TOGETHER, SUFFIXES, ALONE.

fn dropIfOver(survivors: ptr<function, Survivors>, suffix: u32, peak: f32, limit: f32) {
  let bit = suffixBit(suffix);
  survivors.maybe &= ~select(vec2u(), bit, peak >= limit + SLACK);
  survivors.surely &= ~select(vec2u(), bit, peak >= limit - SLACK);
}

fn prune(survivors: ptr<function, Survivors>, partial: PartialWord, limit: f32) -> bool {
  if (PRUNES && pruned(partial, 1.0001 * sqrt(limit + SLACK))) {
    return false;
  }
  if (TOGETHER) {
    var peaks: Peaks;
    if (!raiseAll(&peaks, partial, limit + SLACK)) {
      return false;
    }
    @unroll for (var suffix = 0u; suffix < SUFFIXES; suffix++) {
      dropIfOver(survivors, suffix, peaks[suffix], limit);
    }
  }
  if (ALONE) {
    let rest = restOf(partial);
    for (var open = survivors.maybe; any(open != vec2u());) {
      let suffix = takeSuffix(&open);
      dropIfOver(survivors, suffix, restPeak(rest, suffix, limit + SLACK), limit);
    }
  }
  return any(survivors.maybe != vec2u());
}
