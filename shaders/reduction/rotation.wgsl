// Rotates each subcarrier of a row as the row's candidate does, or with BACK undoes that. Each input row comes COPIES times.
// Expects the functions quarterTurns, candidateOf, rotated, input; the constants COPIES, BACK.

fn load(row: u32, index: u32) -> vec2f {
  let turns = quarterTurns(candidateOf(row), index);
  return rotated(input(row / COPIES, index), select(turns, 4u - turns, BACK));
}
