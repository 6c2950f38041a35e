// The decoder's arrays lie in tiles of TEAMS rows, [tile][index][row], so that the invocations of a workgroup touch
// neighbouring words, and all of a workgroup's words lie together. The last tile may be narrower.

extern const TEAMS, ROWS, STEPS: u32;

fn address(row: u32, index: u32, length: u32) -> u32 {
  let first = row / TEAMS * TEAMS;
  return first * length + index * min(TEAMS, batch.frames * ROWS - first) + row % TEAMS;
}

fn parityAddress(row: u32, decoder: u32, vector: u32) -> u32 {
  return address(row, decoder * (STEPS / 4u) + vector, STEPS / 2u);
}

// After a decoder's priors comes one more, which nothing reads. The steps past the data write their extrinsics there.
fn priorAddress(row: u32, decoder: u32, step: u32) -> u32 {
  return address(row, decoder * (STEPS + 1u) + step, 2u * (STEPS + 1u));
}
