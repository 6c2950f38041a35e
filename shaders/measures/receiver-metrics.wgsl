// An invocation adds one frame's mean of a receiver's metric to the sum QUANTITY, and the square of that mean to the next.
//   totals(row, 0u): the sums of the metric's ROWS rows of LENGTH values.
//   tallyOf(frame): the frame's tally. Each has COUNTERS counters.

extern const ROWS, LENGTH, COUNTERS, QUANTITY: u32;
extern fn totals(row: u32, index: u32) -> vec2f;
extern fn accumulateAt(offset: u32, quantity: u32, value: f32);
extern fn tallyOf(frame: u32) -> u32;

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
