// The decoder's arrays lie in tiles of TEAMS rows, [tile][index][row], so that the invocations of a workgroup touch
// neighbouring words, and all of a workgroup's words lie together. The last tile may be narrower.

fn address(row: u32, index: u32, length: u32) -> u32 {
  let first = row / TEAMS * TEAMS;
  return first * length + index * min(TEAMS, batch.frames * ROWS - first) + row % TEAMS;
}
