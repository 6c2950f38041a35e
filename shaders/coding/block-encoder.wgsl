// The encoder of a block code longer than a word. An invocation makes one word, from the one or two codewords
// that it overlaps. `matrix` has the K rows of the generator and then the offset, each with a word of zeros after it.

extern const ROW_WORDS, K, N: u32;
extern var matrix: array<u32>;
extern fn source(row: u32, index: u32) -> u32;

fn rowBits(matrixRow: u32, start: u32) -> u32 {
  let at = matrixRow * ROW_WORDS + start / 32u;
  return straddle(matrix[at], matrix[at + 1u], start % 32u);
}

fn codewordBits(row: u32, block: u32, start: u32) -> u32 {
  var bits = rowBits(K, start);
  for (var i = 0u; i < K; i++) {
    let position = block * K + i;
    bits ^= select(0u, rowBits(i, start), (source(row, position / 32u) << (position % 32u)) >= 0x80000000u);
  }
  return bits;
}

fn word(row: u32, index: u32) -> u32 {
  let block = 32u * index / N;
  let start = 32u * index % N;
  var bits = codewordBits(row, block, start);
  if (N - start < 32u) {
    bits |= codewordBits(row, block + 1u, 0u) >> (N - start);
  }
  return bits;
}
