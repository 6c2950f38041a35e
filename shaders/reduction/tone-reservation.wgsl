// Tellado's gradient method, a peak a round. A row's state is what to take off, where, and 1 once its peak is under the level.
//   impulse: the signal of the reserved tones that is 1 at time 0.
//   parameter(0u): the level over the rms.

extern const POINTS, COLUMNS: u32;
extern var states: array<vec4f>;
extern var impulse: array<vec2f>;
extern fn signal(row: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn emit(row: u32, part: u32, summary: vec2f);
extern fn parameter(index: u32) -> f32;
extern fn powers(row: u32, index: u32) -> vec2f;

fn start(row: u32, column: u32) {
  states[row] = vec4f();
}

// A summary is (power, time); of equal peaks, the earliest.
fn merge(a: vec2f, b: vec2f) -> vec2f {
  return select(a, b, b.x > a.x || (b.x == a.x && b.y < a.y));
}

// An invocation takes every COLUMNS-th sample. It cancels the last round's peak, and finds the next as it goes.
fn cancel(row: u32, column: u32) {
  let state = states[row];
  var summary = vec2f();
  for (var time = column; time < select(POINTS, 0u, state.w > 0.0); time += COLUMNS) {
    let value = signal(row, time) - multiply(state.xy, impulse[(time + POINTS - u32(state.z)) % POINTS]);
    _ = keep(row, time, value, summary);
    summary = merge(summary, vec2f(power(value), f32(time)));
  }
  emit(row, column, summary);
}

fn finish(row: u32, summary: vec2f) {
  let excess = max(0.0, 1.0 - parameter(0u) * sqrt(powers(row, 0u).y / max(summary.x, 1e-30)));
  states[row] = vec4f(signal(row, u32(summary.y)) * excess, summary.y, f32(excess == 0.0));
}
