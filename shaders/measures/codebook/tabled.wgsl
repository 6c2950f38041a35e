// The projections of one criterion, from a table. `sums` is [projection][STRIDE]: 64 parts for each of the partial word's RUNS of digits,
// the near parts, half of the far parts, and last the most that a suffix can add.

extern const STRIDE, RUNS, PROJECTIONS, FIRST_PROJECTIONS, NEAR, FAR_PAIRS, CHECK_EVERY, NEGATION: u32;
extern const REJECTS: bool;
extern alias PartialWord, Peaks;
extern var sums: array<vec2f>;
extern fn bitsFrom(number: vec2u, shift: u32) -> u32;
extern fn outOfReach(value: vec2f, reach: f32, radius: f32) -> bool;
extern fn raise(peaks: ptr<function, Peaks>, value: vec2f, nears: array<vec2f, NEAR>, fars: array<vec2f, FAR_PAIRS>);
extern fn allOverCeiling(peaks: ptr<function, Peaks>, ceiling: f32) -> bool;

fn share(frame: PartialWord) {}

fn partialValue(partial: PartialWord, projection: u32) -> vec2f {
  var value = sums[projection * STRIDE + partial.lane];
  @unroll for (var run = 1u; run < RUNS; run++) {
    value += sums[projection * STRIDE + 64u * run + (bitsFrom(partial.digits, 6u * (run - 1u)) & 63u)];
  }
  return value;
}

fn pruned(partial: PartialWord, radius: f32) -> bool {
  for (var projection = 0u; projection < PROJECTIONS; projection++) {
    if (outOfReach(partialValue(partial, projection), sums[projection * STRIDE + STRIDE - 1u].x, radius)) {
      return true;
    }
  }
  return false;
}

fn raiseAll(peaks: ptr<function, Peaks>, partial: PartialWord, ceiling: f32) -> bool {
  for (var projection = 0u; projection < FIRST_PROJECTIONS; projection++) {
    var nears: array<vec2f, NEAR>;
    var fars: array<vec2f, FAR_PAIRS>;
    @unroll for (var i = 0u; i < NEAR; i++) {
      nears[i] = sums[projection * STRIDE + 64u * RUNS + i];
    }
    @unroll for (var j = 0u; j < FAR_PAIRS; j++) {
      fars[j] = sums[projection * STRIDE + 64u * RUNS + NEAR + j];
    }
    raise(peaks, partialValue(partial, projection), nears, fars);
    if (REJECTS && projection % CHECK_EVERY == CHECK_EVERY - 1u && allOverCeiling(peaks, ceiling)) {
      return false;
    }
  }
  return true;
}

// What restPeak needs of a partial word. With tables, that is the word itself.
alias Rest = PartialWord;

fn restOf(partial: PartialWord) -> Rest {
  return partial;
}

fn restPeak(partial: PartialWord, suffix: u32, ceiling: f32) -> f32 {
  let far = suffix % (2u * FAR_PAIRS);
  let negated = far >= FAR_PAIRS;
  var peak = 0.0;
  for (var projection = FIRST_PROJECTIONS; projection < PROJECTIONS && peak < ceiling; projection++) {
    let nearPart = sums[projection * STRIDE + 64u * RUNS + suffix / (2u * FAR_PAIRS)];
    let farPart = sums[projection * STRIDE + 64u * RUNS + NEAR + select(far, far ^ NEGATION, negated)];
    peak = larger(peak, power(partialValue(partial, projection) + nearPart + select(farPart, -farPart, negated)));
  }
  return peak;
}
