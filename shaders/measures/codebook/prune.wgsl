// Tries the suffixes of a partial word on one criterion: all together on its first projections, which few survive, and then each
// survivor alone on the rest. It gives up as soon as none is left.

extern const SLACK: f32;
extern const PRUNES, TOGETHER, ALONE: bool;
extern const SUFFIXES: u32;
extern alias Survivors, PartialWord, Peaks, Rest;
extern fn suffixBit(suffix: u32) -> vec2u;
extern fn pruned(partial: PartialWord, radius: f32) -> bool;
extern fn raiseAll(peaks: ptr<function, Peaks>, partial: PartialWord, ceiling: f32) -> bool;
extern fn restOf(partial: PartialWord) -> Rest;
extern fn takeSuffix(suffixes: ptr<function, vec2u>) -> u32;
extern fn restPeak(rest: Rest, suffix: u32, ceiling: f32) -> f32;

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
