// Exhaustive PTS by linearity: a candidate's signal is a sum of the subblocks' signals, each turned by its phase.
//   parts(row, time): those signals as rows [row][subblock].
//   peaks: [row][column][candidate], four to an element, and after each column's candidates its energy.
//   states: as in rotation-search.wgsl.

extern const CANDIDATES, PHASE_BITS, GROUP, INNER, HEADS, PHASES, SUBBLOCKS, LEVELS, POINTS, COLUMNS, VECTORS: u32;
extern const LOWER: f32;
extern const UNROLLS_MEMORY: bool;
extern var states: array<vec4u>;
extern var peaks: array<vec4f>;
extern fn parts(row: u32, index: u32) -> vec2f;

const STRIDE = CANDIDATES / 4u + 1u;

fn turnsOf(candidate: u32, subblock: u32) -> u32 {
  return ((candidate >> (PHASE_BITS * (subblock - 1u))) << (2u - PHASE_BITS)) & 3u;
}

// The peaks of GROUP candidates, which differ only in the INNER subblocks after the first; and the signal's energy.
var<private> highest: array<f32, GROUP>;
var<private> energy: f32;

// Takes in one sample of the inner subblocks, and the sum of all others under their phases.
// With x the second subblock and h the sum of the rest, |h + j^q·x|² = |h|² + |x|² ± 2·Re or Im of h·x*.
fn raisePeaks(outer: vec2f, inner: array<vec2f, INNER>) {
  let twice = 2.0 * conjugate(inner[0]);
  // The subblock whose phase changes least often is added first, so that neighbouring candidates share their sums.
  @unroll for (var head = 0u; head < HEADS; head++) {
    var others = outer;
    @unroll for (var i = 1u; i < INNER; i++) {
      others += rotated(inner[INNER - i], turnsOf(head << PHASE_BITS, INNER + 1u - i));
    }
    let squares = power(others) + power(inner[0]);
    let crossed = multiply(others, twice);
    energy += select(0.0, squares + crossed.x, head == 0u);
    @unroll for (var phase = 0u; phase < PHASES; phase++) {
      const candidate = head * PHASES + phase;
      highest[candidate] = larger(highest[candidate], squares + rotated(conjugate(crossed), turnsOf(phase, 1u)).x);
    }
  }
}

// Where one group has all candidates, the search can be the sink of a transform of all subblocks in one subgroup.
fn consumeParts(samples: array<vec2f, SUBBLOCKS>) {
  var inner: array<vec2f, INNER>;
  @unroll for (var i = 0u; i < INNER; i++) {
    inner[i] = samples[i + 1u];
  }
  raisePeaks(samples[0], inner);
}

fn finishParts(row: u32, lane: u32) {
  var best = 0u;
  var lowest = 3e38f;
  @unroll for (var candidate = 0u; candidate < GROUP; candidate++) {
    var peak = highest[candidate];
    @unroll for (var level = 0u; level < LEVELS; level++) {
      peak = larger(peak, subgroupShuffleXor(peak, 1u << level));
    }
    highest[candidate] = 0.0;
    best = select(best, candidate, peak < LOWER * lowest);
    lowest = select(lowest, peak, peak < LOWER * lowest);
  }
  let mean = subgroupAdd(energy) / f32(POINTS);
  energy = 0.0;
  if (lane == 0u) {
    states[row] = vec4u(best, bitcast<u32>(lowest), 0u, bitcast<u32>(mean));
  }
}

// An invocation takes one group of candidates over every COLUMNS-th sample.
fn findPeaks(row: u32, position: u32) {
  let column = position % COLUMNS;
  let first = position / COLUMNS * GROUP;
  highest = array<f32, GROUP>();
  energy = 0.0;
  for (var time = column; time < POINTS; time += COLUMNS) {
    var outer = parts(row * SUBBLOCKS, time);
    for (var subblock = INNER + 1u; subblock < SUBBLOCKS; subblock++) {
      outer += rotated(parts(row * SUBBLOCKS + subblock, time), turnsOf(first, subblock));
    }
    var inner: array<vec2f, INNER>;
    @unroll for (var i = 0u; i < INNER; i++) {
      inner[i] = parts(row * SUBBLOCKS + 1u + i, time);
    }
    raisePeaks(outer, inner);
  }

  var vectors: array<vec4f, VECTORS>;
  @unroll for (var vector = 0u; vector < VECTORS; vector++) {
    vectors[vector] = vec4f(highest[4u * vector], highest[4u * vector + 1u], highest[4u * vector + 2u], highest[4u * vector + 3u]);
  }
  @unroll(UNROLLS_MEMORY) for (var vector = 0u; vector < VECTORS; vector++) {
    peaks[(row * COLUMNS + column) * STRIDE + first / 4u + vector] = vectors[vector];
  }
  if (first == 0u) {
    peaks[(row * COLUMNS + column + 1u) * STRIDE - 1u].x = energy;
  }
}

// An invocation takes a row. A candidate must be lower by more than rounding, so that a tie goes to the earliest.
fn decide(row: u32, unused: u32) {
  var best = 0u;
  var lowest = 3e38f;
  for (var first = 0u; first < CANDIDATES; first += 4u) {
    var four = vec4f();
    for (var column = 0u; column < COLUMNS; column++) {
      four = max(four, peaks[(row * COLUMNS + column) * STRIDE + first / 4u]);
    }
    @unroll for (var i = 0u; i < 4u; i++) {
      best = select(best, first + i, four[i] < LOWER * lowest);
      lowest = select(lowest, four[i], four[i] < LOWER * lowest);
    }
  }
  var total = 0.0;
  for (var column = 0u; column < COLUMNS; column++) {
    total += peaks[(row * COLUMNS + column + 1u) * STRIDE - 1u].x;
  }
  states[row] = vec4u(best, bitcast<u32>(lowest), 0u, bitcast<u32>(total / f32(POINTS)));
}
