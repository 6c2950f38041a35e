// The rotation of a symbol's subcarriers under a candidate of SLM or PTS.

extern const COPIES: u32;
extern const BACK, TWISTS: bool;
extern const TWIST: array<vec2f>;
extern var detected: array<u32>;
extern fn quarterTurns(candidate: u32, index: u32) -> u32;
extern fn candidateOf(row: u32) -> u32;
extern fn input(row: u32, index: u32) -> vec2f;

// Rotates each subcarrier of a row as the row's candidate does, or with BACK undoes that. Each input row comes COPIES times.
// With TWISTS, an odd number of quarter turns comes with a further turn by TWIST.
fn load(row: u32, index: u32) -> vec2f {
  let turns = quarterTurns(candidateOf(row), index);
  let value = rotated(input(row / COPIES, index), select(turns, 4u - turns, BACK));
  if (TWISTS && turns % 2u == 1u) {
    return multiply(value, select(TWIST[0], conjugate(TWIST[0]), BACK));
  }
  return value;
}

// The candidate that the receiver has decided on.
fn detectedOf(row: u32) -> u32 {
  return detected[row];
}

// 1 for a row whose candidate the receiver has mistaken.
fn misread(row: u32, index: u32) -> vec2f {
  return vec2f(f32(detected[row] != candidateOf(row)), 0.0);
}
