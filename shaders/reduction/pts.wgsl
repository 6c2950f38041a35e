// Partial transmit sequences. A candidate has PHASE_BITS for each subblock but the first, which is never rotated.
// A GREEDY round tries each phase on one more subblock.

extern const BREADTH, PHASE_BITS: u32;
extern const GREEDY: bool;
extern var subblocks: array<u32>;

fn propose(best: u32, turn: u32, position: u32) -> u32 {
  return select(turn * BREADTH + position, best | (position << (PHASE_BITS * turn)), GREEDY);
}

fn quarterTurns(candidate: u32, index: u32) -> u32 {
  return (((candidate << PHASE_BITS) >> (PHASE_BITS * subblocks[index])) << (2u - PHASE_BITS)) & 3u;
}
