// The frequency response of taps at any delays, on the POINTS bins about DC. An invocation owns BINS_AT_ONCE frequencies
// that lie COLUMNS apart, counted from the lowest, so that neighbouring invocations write neighbouring bins.
//   slopes: the phase that each of the TAPS taps gains from one bin to the next.

extern const BINS_AT_ONCE, TAPS, COLUMNS, POINTS: u32;
extern var slopes: array<u32>;
extern fn direction(word: u32) -> vec2f;
@reread extern fn gains(row: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;

fn respond(row: u32, column: u32) {
  var totals: array<vec2f, BINS_AT_ONCE>;
  for (var tap = 0u; tap < TAPS; tap++) {
    let slope = slopes[tap];
    let stride = direction(slope * COLUMNS);
    var term = multiply(gains(row, tap), direction(slope * (column - POINTS / 2u)));
    @unroll for (var i = 0u; i < BINS_AT_ONCE; i++) {
      totals[i] += term;
      term = multiply(term, stride);
    }
  }
  @unroll for (var i = 0u; i < BINS_AT_ONCE; i++) {
    let position = column + i * COLUMNS;
    if (position < POINTS) {
      _ = keep(row, (position + POINTS - POINTS / 2u) % POINTS, totals[i], vec2f());
    }
  }
}
