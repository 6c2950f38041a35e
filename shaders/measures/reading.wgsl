// Adds up what the blocks report of each row. An invocation takes one of the metrics.
// Expects: load(row, metric); accumulate(frame, quantity, value); FIRST_QUANTITY.

fn visit(row: u32, metric: u32) {
  accumulate(row / launch.rowsPerFrame, FIRST_QUANTITY + metric, load(row, metric).x);
}
