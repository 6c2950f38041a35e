// Exhaustive PTS by linearity: a candidate's signal is a sum of the subblocks' signals, each turned by its phase.
// `parts` has those as rows [row][subblock]. An invocation finds the peaks of GROUP candidates, which differ only in the
// INNER subblocks after the first, over every COLUMNS-th sample. `peaks` is [row][column][candidate], four to an element.

fn turnsOf(candidate: u32, subblock: u32) -> u32 {
  return ((candidate >> (PHASE_BITS * (subblock - 1u))) << (2u - PHASE_BITS)) & 3u;
}

fn survey(row: u32, place: u32) {
  let column = place % COLUMNS;
  let first = place / COLUMNS * GROUP;
  var highest: array<f32, GROUP>;
  for (var time = column; time < POINTS; time += COLUMNS) {
    var outer = parts(row * SUBBLOCKS, time);
    for (var subblock = INNER + 1u; subblock < SUBBLOCKS; subblock++) {
      outer += rotated(parts(row * SUBBLOCKS + subblock, time), turnsOf(first, subblock));
    }
    var inner: array<vec2f, INNER>;
    @unroll for (var i = 0u; i < INNER; i++) {
      inner[i] = parts(row * SUBBLOCKS + 1u + i, time);
    }
    // The subblock whose phase changes least often is added first, so that neighbouring candidates share their sums.
    @unroll for (var candidate = 0u; candidate < GROUP; candidate++) {
      var sample = outer;
      @unroll for (var i = 0u; i < INNER; i++) {
        sample += rotated(inner[INNER - 1u - i], turnsOf(candidate, INNER - i));
      }
      highest[candidate] = larger(highest[candidate], power(sample));
    }
  }
  @unroll for (var quad = 0u; quad < QUADS; quad++) {
    const i = 4u * quad;
    peaks[((row * COLUMNS + column) * CANDIDATES + first) / 4u + quad] = vec4f(highest[i], highest[i + 1u], highest[i + 2u], highest[i + 3u]);
  }
}

// An invocation takes a row. A candidate must be lower by more than rounding, so that of equal ones the earliest stays.
fn decide(row: u32, unused: u32) {
  var best = 0u;
  var lowest = 3e38f;
  for (var first = 0u; first < CANDIDATES; first += 4u) {
    var four = vec4f();
    for (var column = 0u; column < COLUMNS; column++) {
      four = max(four, peaks[((row * COLUMNS + column) * CANDIDATES + first) / 4u]);
    }
    @unroll for (var i = 0u; i < 4u; i++) {
      best = select(best, first + i, four[i] < LOWER * lowest);
      lowest = select(lowest, four[i], four[i] < LOWER * lowest);
    }
  }
  states[row] = vec4u(best, 0u, 0u, 0u);
}
