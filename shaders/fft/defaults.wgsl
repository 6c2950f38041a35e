// Hooks of first-pass.wgsl that most plans leave empty, and what the second pass needs to know of the first.

extern const RADIX, BRANCHES: u32;

fn twist(i: u32, value: vec2f) -> vec2f {
  return value;
}

fn beginRow() {}

fn beginRound(round: u32, column: u32) {}

// The first pass leaves a block for each branch and point, and this is its first time.
fn timeAfter(block: u32) -> u32 {
  return block / RADIX + BRANCHES * (block % RADIX);
}

// A lane of the first pass has one butterfly.
fn butterflyOf(lane: u32, slot: u32) -> u32 {
  return lane;
}

fn holds(lane: u32, slot: u32) -> bool {
  return true;
}
