// Rows of bits in a buffer.

extern const VECTORS, WORDS: u32;
extern var words: array<u32>;
extern fn vector(row: u32, index: u32) -> vec4u;
extern fn word(row: u32, index: u32) -> u32;

// Bits kept in a buffer, [row][word]. An invocation of `store` writes four words.
fn store(row: u32, index: u32) {
  let bits = vector(row, index);
  @unroll for (var i = 0u; i < 4u; i++) {
    words[4u * (row * VECTORS + index) + i] = bits[i];
  }
}

// An invocation makes one word of bits, and keeps it in a buffer, [row][word].
fn visit(row: u32, index: u32) {
  words[WORDS * row + index] = word(row, index);
}
