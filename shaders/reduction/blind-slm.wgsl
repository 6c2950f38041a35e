// Blind detection for SLM. An odd number of quarter turns comes with a further turn by TWIST, off the constellation.
//   factors: from the constellation to each subcarrier, and 0 without data.
//   points: the LEVELS points of the constellation, or with BY_AXIS those of one axis.

extern const LEVELS, CANDIDATES: u32;
extern const BY_AXIS: bool;
extern const TWIST: array<vec2f>;
extern var points, factors: array<vec2f>;
extern var detected: array<u32>;
extern fn input(row: u32, subcarrier: u32) -> vec2f;
extern fn noise(row: u32, subcarrier: u32) -> f32;
@reread extern fn costs(row: u32, index: u32) -> vec2f;
extern fn quarterTurns(candidate: u32, index: u32) -> u32;
extern fn totals(row: u32, index: u32) -> vec2f;

// The square of the distance to the nearest point.
fn nearest(value: vec2f) -> f32 {
  var least = vec2f(3e38f);
  for (var level = 0u; level < LEVELS; level++) {
    let point = points[level];
    let offset = value - select(point, point.xx, BY_AXIS);
    least = min(least, select(vec2f(power(offset), 0.0), offset * offset, BY_AXIS));
  }
  return least.x + least.y;
}

// The cost, in a candidate's metric, of an odd number of quarter turns on this subcarrier.
fn costOfTwist(row: u32, position: u32) -> vec2f {
  let factor = factors[position];
  let gain = power(factor);
  let value = multiply(input(row, position), conjugate(factor)) / max(gain, 1e-30);
  let untwisted = rotated(multiply(value, conjugate(TWIST[0])), 3u);
  return vec2f((nearest(untwisted) - nearest(value)) * gain / (noise(row, position) + 1e-20), 0.0);
}

// The terms of each candidate's metric, as rows [row][candidate], where costs(row, position) is from costOfTwist.
fn term(trial: u32, position: u32) -> vec2f {
  return costs(trial / CANDIDATES, position) * f32(quarterTurns(trial % CANDIDATES, position) % 2u);
}

// The candidate with the least metric, where totals(trial, 0u) is the sum of its terms.
fn decide(row: u32, column: u32) {
  var best = 0u;
  var least = 3e38f;
  for (var candidate = 0u; candidate < CANDIDATES; candidate++) {
    let total = totals(row * CANDIDATES + candidate, 0u).x;
    best = select(best, candidate, total < least);
    least = min(least, total);
  }
  detected[row] = best;
}
