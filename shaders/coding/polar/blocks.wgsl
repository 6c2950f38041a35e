// The ends of a polar decoder, where a row is BLOCKS code blocks of LENGTH bits.
// Expects: llr(row, index), from the channel; llrs, [block][index]; data(row, word), the DATA_BITS that were decided; BLOCKS; LENGTH.

fn keep(row: u32, index: u32) {
  llrs[row * BLOCKS * LENGTH + index] = llr(row, index);
}

fn channel(block: u32, index: u32) -> f32 {
  return llrs[block * LENGTH + index];
}

fn piece(row: u32, index: u32) -> vec3u {
  return vec3u(32u * index, min(32u, DATA_BITS - 32u * index), data(row, index));
}
