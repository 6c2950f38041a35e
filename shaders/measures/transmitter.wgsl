// Sums what a transmitter's reduction methods and amplifier do to its signal.
// Expects the functions bins, data, power, accumulate, load; the buffers dataIndices, launch; the constants POINTS,
// COLUMNS, SUBCARRIERS, FIRST_QUANTITY.

// Sets the bins Y of each symbol beside the data X that went into it. An invocation takes every COLUMNS-th bin, and
// adds up |X|², |Y|² and |Y − X|² over the subcarriers in use, and |Y|² over the rest.
fn visit(row: u32, column: u32) {
  var sums = vec4f();
  for (var bin = column; bin < POINTS; bin += COLUMNS) {
    let index = dataIndices[bin];
    let y = bins(row, bin);
    let x = data(row, index % SUBCARRIERS);
    sums += select(vec4f(0.0, 0.0, 0.0, power(y)), vec4f(power(x), power(y), power(y - x), 0.0), index < SUBCARRIERS);
  }
  for (var i = 0u; i < 4u; i++) {
    accumulate(row / launch.rowsPerFrame, i, sums[i]);
  }
}

// Adds up what the blocks report of each row. An invocation takes one of the metrics.
// Expects: load(row, metric); accumulate(frame, quantity, value); FIRST_QUANTITY.
fn addMetric(row: u32, metric: u32) {
  accumulate(row / launch.rowsPerFrame, FIRST_QUANTITY + metric, load(row, metric).x);
}
