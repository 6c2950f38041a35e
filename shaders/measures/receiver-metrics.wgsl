// An invocation adds one frame's mean of a receiver's metric to the sum QUANTITY, and the square of that mean to the next.
// Expects: totals(row, 0u), the sums of the metric's ROWS rows of LENGTH values; tallyOf(frame), with COUNTERS in each tally.
// Also expects the function accumulateAt.

fn visit(frame: u32, column: u32) {
  var total = 0.0;
  for (var row = frame * ROWS; row < (frame + 1u) * ROWS; row++) {
    total += totals(row, 0u).x;
  }
  let mean = total / (f32(ROWS) * f32(LENGTH));
  for (var squared = 0u; squared < 2u; squared++) {
    accumulateAt(tallyOf(frame) * COUNTERS, QUANTITY + squared, select(mean, mean * mean, squared == 1u));
  }
}
