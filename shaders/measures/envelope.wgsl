// The moments of the envelope that the cubic metric and the efficiency need. An invocation takes every COLUMNS-th sample.
// An invocation sums 1, |x|² and |x|⁶·SIXTH_SCALE of the amplifier's input x, and a² and a of its output amplitude a over saturation.
//   input and output: ROWS rows of LENGTH samples a frame.
//   saturation(): the amplitude of `output` at saturation.
//   scaling: the amplifier's uniforms.

extern const LENGTH, COLUMNS, ROWS: u32;
extern const SIXTH_SCALE: f32;
extern var scaling;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn output(row: u32, index: u32) -> vec2f;
extern fn saturation() -> f32;
extern fn accumulate(frame: u32, quantity: u32, value: f32);

fn amplifierSaturation() -> f32 {
  return length(vec2f(scaling.outputRe, scaling.outputIm));
}

fn noSaturation() -> f32 {
  return 1.0;
}

fn visit(row: u32, column: u32) {
  var count = 0.0;
  var sums = vec4f();
  for (var time = column; time < LENGTH; time += COLUMNS) {
    let p = power(input(row, time));
    let a = length(output(row, time)) / saturation();
    count += 1.0;
    sums += vec4f(p, p * p * p * SIXTH_SCALE, a * a, a);
  }
  accumulate(row / ROWS, 0u, count);
  for (var i = 0u; i < 4u; i++) {
    accumulate(row / ROWS, 1u + i, sums[i]);
  }
}
