// Cuts codewords into symbols, and joins the received LLRs again.

extern const SYMBOLS, STREAMS, SYMBOL_BITS, LENGTH: u32;
extern fn source(row: u32, index: u32) -> vec4u;
extern fn filler(row: u32, index: u32) -> vec4u;
extern fn received(row: u32, index: u32) -> f32;

// Cuts each codeword of LENGTH bits into SYMBOLS rows of SYMBOL_BITS, and fills the last with random bits.
// The STREAMS codewords that go out side by side take the rows in turn.
fn vector(row: u32, index: u32) -> vec4u {
  let codeword = row / (SYMBOLS * STREAMS) * STREAMS + row % STREAMS;
  let start = row / STREAMS % SYMBOLS * SYMBOL_BITS + 128u * index;
  let first = source(codeword, start / 128u);
  var words = array(first.x, first.y, first.z, first.w, 0u, 0u, 0u, 0u);
  if (SYMBOLS > 1u && SYMBOL_BITS % 128u != 0u) {
    let second = source(codeword, start / 128u + 1u);
    words = array(first.x, first.y, first.z, first.w, second.x, second.y, second.z, second.w);
  }
  var bits = filler(row, index);
  @unroll for (var i = 0u; i < 4u; i++) {
    var own = words[i];
    if (SYMBOLS > 1u && SYMBOL_BITS % 128u != 0u) {
      let word = start % 128u / 32u + i;
      own = straddle(words[word], words[word + 1u], start % 32u);
    }
    bits[i] ^= (bits[i] ^ own) & leadingOnes(i32(LENGTH) - i32(start + 32u * i));
  }
  return bits;
}

// The inverse of `vector`, on LLRs.
fn deframedLlr(codeword: u32, index: u32) -> f32 {
  let symbol = codeword / STREAMS * SYMBOLS + index / SYMBOL_BITS;
  return received(symbol * STREAMS + codeword % STREAMS, index % SYMBOL_BITS);
}
