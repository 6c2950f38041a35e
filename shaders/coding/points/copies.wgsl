// Repetition of points, and their maximal-ratio combining.

extern const COPIES: u32;
extern const LAST_SIGN: f32;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, index: u32) -> f32;

// Each point on COPIES neighbouring subcarriers, the last copy times LAST_SIGN.
fn repeated(row: u32, index: u32) -> vec2f {
  return input(row, index / COPIES) * select(1.0, LAST_SIGN, index % COPIES == COPIES - 1u);
}

// Maximal-ratio combining of the copies.
fn noise(row: u32, index: u32) -> f32 {
  var confidence = 0.0;
  for (var copy = 0u; copy < COPIES; copy++) {
    confidence += 1.0 / before(row, index * COPIES + copy);
  }
  return 1.0 / confidence;
}

fn load(row: u32, index: u32) -> vec2f {
  var total = vec2f();
  for (var copy = 0u; copy < COPIES; copy++) {
    let at = index * COPIES + copy;
    total += input(row, at) * (select(1.0, LAST_SIGN, copy == COPIES - 1u) / before(row, at));
  }
  return total * noise(row, index);
}
