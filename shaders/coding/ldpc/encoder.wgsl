// The encoder of a quasi-cyclic code. A block of Z bits lies in WORDS words of its own, and an invocation makes one word.
//   message(row, word): the message's LENGTH bits.
//   blocks: [row][column][word], with COLUMNS columns.
//   sums: for each block of a pass its column and where its terms begin and end.
//   terms: each a column times 2^16 plus a shift.

extern const COLUMNS, WORDS, Z, LENGTH: u32;
extern var blocks, terms: array<u32>;
extern var sums: array<vec4u>;
extern fn message(row: u32, index: u32) -> u32;

// The 32 bits from a position in a block. Those past its end are 0.
fn bitsFrom(row: u32, column: u32, position: u32) -> u32 {
  let first = (row * COLUMNS + column) * WORDS;
  let bits = straddle(blocks[first + position / 32u], blocks[first + min(position / 32u + 1u, WORDS - 1u)], position % 32u);
  return bits & leadingOnes(i32(Z - position));
}

// Filler bits, past the end of the message, are 0.
fn copyData(row: u32, index: u32) {
  let position = index / WORDS * Z + index % WORDS * 32u;
  let last = (LENGTH - 1u) / 32u;
  let bits = straddle(message(row, min(position / 32u, last)), message(row, min(position / 32u + 1u, last)), position % 32u);
  blocks[row * COLUMNS * WORDS + index] = bits & leadingOnes(i32(LENGTH) - i32(position));
}

fn addBlocks(row: u32, index: u32) {
  let sum = sums[index / WORDS];
  var bits = 0u;
  for (var i = sum.y; i < sum.z; i++) {
    let column = terms[i] >> 16u;
    let position = (index % WORDS * 32u + (terms[i] & 0xffffu)) % Z;
    bits ^= bitsFrom(row, column, position);
    if (Z - position < 32u) {
      bits ^= bitsFrom(row, column, 0u) >> (Z - position);
    }
  }
  blocks[(row * COLUMNS + sum.x) * WORDS + index % WORDS] = bits;
}

// The codeword, with its blocks end to end.
fn word(row: u32, index: u32) -> u32 {
  var bits = 0u;
  var position = 32u * index;
  while (position < min(32u * index + 32u, COLUMNS * Z)) {
    bits |= bitsFrom(row, position / Z, position % Z) >> (position % 32u);
    position += Z - position % Z;
  }
  return bits;
}
