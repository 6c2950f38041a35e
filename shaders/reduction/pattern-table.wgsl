// The two bits of a subcarrier in the pattern that a row takes. `patterns` is [pattern][WORDS], as in pattern-words.wgsl.

fn patternAt(row: u32, index: u32) -> u32 {
  return (patterns[patternOf(row) * WORDS + index / 16u] >> (30u - 2u * (index % 16u))) & 3u;
}
