// An invocation adds one lag of one symbol to the tally, in fixed point: the mean product's two parts, its
// magnitude and its power.

fn visit(row: u32, lag: u32) {
  let mean = load(row, lag) / f32(SUBCARRIERS - lag);
  let terms = vec4f(mean, length(mean), power(mean));
  @rolled for (var i = 0u; i < 4u; i++) {
    count(setOf(row) * SET_SIZE + FIRST_COUNTER + 4u * lag + i, u32(round(terms[i] * UNITS) + BIAS));
  }
}
