// The decoder's arrays lie in tiles of TEAMS rows, [tile][index][row], so that the invocations of a workgroup touch
// neighbouring words, and all of a workgroup's words lie together. The last tile may be narrower.
// Expects the buffer batch; the constants TEAMS, ROWS, STEPS, GROUP.

fn address(row: u32, index: u32, length: u32) -> u32 {
  let first = row / TEAMS * TEAMS;
  return first * length + index * min(TEAMS, batch.frames * ROWS - first) + row % TEAMS;
}

// Priors lie in groups of GROUP steps. One more group, which nothing reads, takes what the steps past the data find.
fn groupAddress(row: u32, group: u32) -> u32 {
  return address(row, group, STEPS / GROUP + 1u);
}

fn extrinsicAddress(row: u32, step: u32) -> u32 {
  return groupAddress(row, step / GROUP) * GROUP + step % GROUP;
}
