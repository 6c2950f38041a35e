// Reads bits from a buffer, [row][word]. Past the end of a row, its last word repeats.

extern const WORDS: u32;
extern var words: array<u32>;

fn word(row: u32, index: u32) -> u32 {
  return words[WORDS * row + min(index, WORDS - 1u)];
}

fn vector(row: u32, index: u32) -> vec4u {
  return vec4u(word(row, 4u * index), word(row, 4u * index + 1u), word(row, 4u * index + 2u), word(row, 4u * index + 3u));
}
