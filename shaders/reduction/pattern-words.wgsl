// The two parts of a row of pattern-bits.wgsl. All copies of a row of data have the same words, so the first serves.

fn dataWord(dataRow: u32, index: u32) -> u32 {
  return word(dataRow * COPIES, index);
}

// A word has the two bits of each of 16 subcarriers, the first in its highest bits.
fn patternAt(row: u32, index: u32) -> u32 {
  return (word(row, 4u * DATA_QUADS + index / 16u) >> (30u - 2u * (index % 16u))) & 3u;
}
