// Selected mapping. `table` has 16 rotations to a word, [candidate][WORDS], the first in the highest bits.

extern const BREADTH, CANDIDATES, WORDS: u32;
extern var table: array<u32>;

fn propose(best: u32, turn: u32, position: u32) -> u32 {
  return min(turn * BREADTH + position, CANDIDATES - 1u);
}

fn quarterTurns(candidate: u32, index: u32) -> u32 {
  return (table[candidate * WORDS + index / 16u] >> (30u - 2u * (index % 16u))) & 3u;
}
