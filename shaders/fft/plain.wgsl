// The first pass as most plans have it: inputs as they are, one round, and a block for each phase and point, phase first.

fn twist(i: u32, value: vec2f) -> vec2f {
  return value;
}

fn beginRound(round: u32, column: u32) {}

fn timeAfter(block: u32) -> u32 {
  return block / RADIX + PHASES * (block % RADIX);
}
