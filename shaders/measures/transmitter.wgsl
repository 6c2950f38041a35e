// Sums what a transmitter's reduction methods and amplifier do to its signal.

extern const POINTS, COLUMNS, SUBCARRIERS, FIRST_QUANTITY, ANTENNAS: u32;
extern var dataIndices: array<u32>;
extern fn bins(row: u32, index: u32) -> vec2f;
extern fn data(row: u32, index: u32) -> vec2f;
extern fn accumulate(frame: u32, quantity: u32, value: f32);
extern fn load(row: u32, index: u32) -> vec2f;

// Compares the bins Y of each symbol with the data X that went into it. An invocation takes every COLUMNS-th bin, and
// adds up |X|², |Y|² and |Y − X|² over the subcarriers in use, and |Y|² over the rest. Rows take the sums of ANTENNAS in turn.
fn visit(row: u32, column: u32) {
  var sums = vec4f();
  for (var bin = column; bin < POINTS; bin += COLUMNS) {
    let index = dataIndices[bin];
    let y = bins(row, bin);
    let x = data(row, index % SUBCARRIERS);
    sums += select(vec4f(0.0, 0.0, 0.0, power(y)), vec4f(power(x), power(y), power(y - x), 0.0), index < SUBCARRIERS);
  }
  for (var i = 0u; i < 4u; i++) {
    accumulate(row / launch.rowsPerFrame, 4u * (row % ANTENNAS) + i, sums[i]);
  }
}

// Adds up what the blocks report of each row. An invocation takes one of the metrics.
fn addMetric(row: u32, metric: u32) {
  accumulate(row / launch.rowsPerFrame, FIRST_QUANTITY + metric, load(row, metric).x);
}
