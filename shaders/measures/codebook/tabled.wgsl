// The probes of one criterion, from a table. `sums` is [probe][STRIDE]: 64 parts for each of the stem's RUNS of digits,
// the near parts, half of the far parts, and last the most that a leaf can add.

fn share(frame: Stem) {}

fn stemValue(stem: Stem, probe: u32) -> vec2f {
  var value = sums[probe * STRIDE + stem.lane];
  @unroll for (var run = 1u; run < RUNS; run++) {
    value += sums[probe * STRIDE + 64u * run + (bitsFrom(stem.digits, 6u * (run - 1u)) & 63u)];
  }
  return value;
}

fn pruned(stem: Stem, radius: f32) -> bool {
  for (var probe = 0u; probe < PROBES; probe++) {
    if (outOfReach(stemValue(stem, probe), sums[probe * STRIDE + STRIDE - 1u].x, radius)) {
      return true;
    }
  }
  return false;
}

fn raiseAll(peaks: ptr<function, Peaks>, stem: Stem, ceiling: f32) -> bool {
  for (var probe = 0u; probe < FIRST_PROBES; probe++) {
    var nears: array<vec2f, NEAR>;
    var fars: array<vec2f, FAR_PAIRS>;
    @unroll for (var i = 0u; i < NEAR; i++) {
      nears[i] = sums[probe * STRIDE + 64u * RUNS + i];
    }
    @unroll for (var j = 0u; j < FAR_PAIRS; j++) {
      fars[j] = sums[probe * STRIDE + 64u * RUNS + NEAR + j];
    }
    raise(peaks, stemValue(stem, probe), nears, fars);
    if (REJECTS && probe % CHECK_EVERY == CHECK_EVERY - 1u && spent(peaks, ceiling)) {
      return false;
    }
  }
  return true;
}

fn restOf(stem: Stem) -> Stem {
  return stem;
}

fn restPeak(stem: Stem, leaf: u32, ceiling: f32) -> f32 {
  let far = leaf % (2u * FAR_PAIRS);
  let negated = far >= FAR_PAIRS;
  var peak = 0.0;
  for (var probe = FIRST_PROBES; probe < PROBES && peak < ceiling; probe++) {
    let nearPart = sums[probe * STRIDE + 64u * RUNS + leaf / (2u * FAR_PAIRS)];
    let farPart = sums[probe * STRIDE + 64u * RUNS + NEAR + select(far, far ^ NEGATION, negated)];
    peak = larger(peak, power(stemValue(stem, probe) + nearPart + select(farPart, -farPart, negated)));
  }
  return peak;
}
