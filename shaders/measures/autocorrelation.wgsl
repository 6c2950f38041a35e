// The autocorrelation of a symbol, as the transform of its power spectrum.

extern const SUBCARRIERS, SET_SIZE, FIRST_COUNTER: u32;
extern const UNITS, BIAS: f32;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn load(row: u32, index: u32) -> vec2f;
extern fn count(counter: u32, amount: u32);
extern fn setOf(row: u32) -> u32;

// A sink that keeps |x|². Transformed back, that is the autocorrelation.
fn takePower(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  return keep(row, index, vec2f(power(value), 0.0), summary);
}

// An invocation adds one lag of one symbol to the tally, in fixed point: the mean product's two parts, its
// magnitude and its power.
fn visit(row: u32, lag: u32) {
  let mean = load(row, lag) / f32(SUBCARRIERS - lag);
  let terms = vec4f(mean, length(mean), power(mean));
  for (var i = 0u; i < 4u; i++) {
    count(setOf(row) * SET_SIZE + FIRST_COUNTER + 4u * lag + i, u32(round(terms[i] * UNITS) + BIAS));
  }
}
