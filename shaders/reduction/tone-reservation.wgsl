// Tellado's gradient method, a peak a round. `impulse` is the signal of the reserved tones that is 1 at time 0.
// A row's state is what to take off and where. A round applies that, and finds the next peak as it goes.

fn start(row: u32, column: u32) {
  states[row] = vec4f();
}

fn load(row: u32, time: u32) -> vec2f {
  let state = states[row];
  return signal(row, time) - multiply(state.xy, impulse[(time + POINTS - u32(state.z)) % POINTS]);
}

// A summary is (power, time); of equal peaks, the earliest.
fn merge(a: vec2f, b: vec2f) -> vec2f {
  return select(a, b, b.x > a.x || (b.x == a.x && b.y < a.y));
}

fn consume(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f {
  _ = keep(row, time, value, summary);
  return merge(summary, vec2f(power(value), f32(time)));
}

fn finish(row: u32, summary: vec2f) {
  let excess = max(0.0, 1.0 - parameter(0u) * sqrt(powers(row, 0u).y / summary.x));
  states[row] = vec4f(signal(row, u32(summary.y)) * excess, summary.y, 0.0);
}
