// Cross-correlates an amplifier's output y with its input x: Σ y[n]·x*[n − lag], over every STRIDE-th sample of closed loops of
// LENGTH. An invocation takes one of the LAGS, which begin at −EARLIEST, and every RUNS-th of those samples.
// A tally holds no negative sums, so each part of a product has one for each sign: [lag][part][sign].
//   FIRST and counted(frame): the samples that count.
//   ROWS: the rows in a frame.

extern const RUNS, STRIDE, ROWS, FIRST, EARLIEST, LAGS, LENGTH: u32;
extern fn counted(frame: u32) -> u32;
@reread extern fn output(row: u32, index: u32) -> vec2f;
@reread extern fn input(row: u32, index: u32) -> vec2f;
extern fn accumulate(frame: u32, quantity: u32, value: f32);

fn visit(row: u32, column: u32) {
  let lag = column / RUNS;
  var total = vec2f();
  for (var n = column % RUNS * STRIDE; n < counted(row / ROWS); n += RUNS * STRIDE) {
    let earlier = (FIRST + n + EARLIEST + LAGS * LENGTH - lag) % LENGTH;
    total += multiply(output(row, FIRST + n), conjugate(input(row, earlier)));
  }
  for (var part = 0u; part < 2u; part++) {
    accumulate(row / ROWS, 4u * lag + 2u * part + u32(total[part] < 0.0), abs(total[part]));
  }
}
