// Rotates each subcarrier as the best candidate of rotation-search.wgsl does, or with BACK undoes that.

fn load(row: u32, index: u32) -> vec2f {
  let turns = quarterTurns(states[row].x, index);
  return rotated(input(row, index), select(turns, 4u - turns, BACK));
}
