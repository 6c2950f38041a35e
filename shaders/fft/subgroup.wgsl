// Exchange by shuffles. A subgroup of LANES invocations has one row, RADIX points each; then each lane does
// SHARE = ⌈RADIX / LANES⌉ transforms across the lanes.
//
// A shuffle moves the same register of every lane, whereas a transpose wants a different one from each.
// So lane j twists input i by exp(j2π·ij/LANES), which turns its outputs round by j·SHARE places for free:
// its register d·SHARE + u then holds the point that lane j + d needs. Where LANES does not divide RADIX, the points are
// PADDED with zeros, and selects turn them round.

var<private> steps: array<vec2f, HELD>;
var<private> twiddles: array<vec2f, SLOTS>;
var<private> turns: array<vec2f, LANES>;

fn setUp(team: u32, lane: u32) {
  let ramp = roots[lane * ROUNDS];
  @unroll for (var i = 0u; i < HELD; i++) {
    steps[i] = multiply(ramp, SHARED_STEPS[i]);
  }
  let fine = roots[lane * PHASES];
  @unroll for (var d = 0u; d < LANES; d++) {
    turns[d] = roots[d * lane % LANES * (POINTS / LANES)];
    twiddles[d * SHARE] = roots[lane * ((d + lane) % LANES) * (SHARE * PHASES) % POINTS];
    @unroll for (var u = 1u; u < SHARE; u++) {
      twiddles[d * SHARE + u] = multiply(twiddles[d * SHARE + u - 1u], fine);
    }
  }
}

fn twist(i: u32, value: vec2f) -> vec2f {
  return select(multiply(value, turns[i % LANES]), value, PADDED);
}

// The points in the registers from which they are shuffled.
fn arranged(points: array<vec2f, RADIX>, lane: u32) -> array<vec2f, SLOTS> {
  var slots: array<vec2f, SLOTS>;
  @unroll for (var m = 0u; m < RADIX; m++) {
    slots[m] = points[m];
  }
  @unroll for (var bit = 0u; bit < TURNING_BITS; bit++) {
    let before = slots;
    @unroll for (var m = 0u; m < SLOTS; m++) {
      slots[m] = select(before[m], before[(m + (SHARE << bit)) % SLOTS], (lane & (1u << bit)) != 0u);
    }
  }
  return slots;
}

fn complete(row: u32, phase: u32, lane: u32, points: array<vec2f, RADIX>, before: vec2f) -> vec2f {
  var summary = before;
  let slots = arranged(points, lane);
  @unroll for (var u = 0u; u < SHARE; u++) {
    // Element e comes from lane + e, so the outputs lack a factor exp(j2π·lane·t/LANES).
    var across: array<vec2f, LANES>;
    @unroll for (var e = 0u; e < LANES; e++) {
      const m = (LANES - e) % LANES * SHARE + u;
      across[e] = subgroupShuffle(multiply(slots[m], twiddles[m]), (lane + e) % LANES);
    }
    across = dftAcross(across);
    if (!PADDED || lane * SHARE + u < RADIX) {
      @unroll for (var t = 0u; t < LANES; t++) {
        var value = across[t];
        if (!IGNORES_PHASE) {
          value = multiply(value, turns[t]);
        }
        summary = consume(row, phase + PHASES * (lane * SHARE + u + RADIX * t), value, summary);
      }
    }
  }
  return summary;
}

fn combine(lane: u32, own: vec2f) -> vec2f {
  var summary = own;
  @unroll for (var level = 0u; level < LEVELS; level++) {
    summary = merge(summary, subgroupShuffleXor(summary, 1u << level));
  }
  return summary;
}
