// The fixed phase patterns of SLM and PTS, from a table or joined to the data bits.

extern const WORDS, COPIES, DATA_VECTORS, PATTERN_VECTORS: u32;
extern var patterns;
extern fn patternOf(row: u32) -> u32;
extern fn dataVector(row: u32, index: u32) -> vec4u;
extern fn word(row: u32, index: u32) -> u32;

// The two bits of a subcarrier in the pattern that a row takes. `patterns` is [pattern][WORDS].
fn tabledPatternAt(row: u32, index: u32) -> u32 {
  return (patterns[patternOf(row) * WORDS + index / 16u] >> (30u - 2u * (index % 16u))) & 3u;
}

// A row of bits: DATA_VECTORS vectors of data, and then the pattern that the row takes. Each row of data comes COPIES times.
// `patterns` is [pattern][PATTERN_VECTORS].
fn vector(row: u32, index: u32) -> vec4u {
  let data = dataVector(row / COPIES, min(index, DATA_VECTORS - 1u));
  let pattern = patterns[patternOf(row) * PATTERN_VECTORS + clamp(index, DATA_VECTORS, DATA_VECTORS + PATTERN_VECTORS - 1u) - DATA_VECTORS];
  return select(data, pattern, index >= DATA_VECTORS);
}

// The two parts of a row that `vector` has joined. All copies of a row of data have the same words, so the first serves.
fn dataWord(dataRow: u32, index: u32) -> u32 {
  return word(dataRow * COPIES, index);
}

// A word has the two bits of each of 16 subcarriers, the first in its highest bits.
fn patternAt(row: u32, index: u32) -> u32 {
  return (word(row, 4u * DATA_VECTORS + index / 16u) >> (30u - 2u * (index % 16u))) & 3u;
}
