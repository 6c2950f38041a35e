// Undoes frame.wgsl.

fn llr(codeword: u32, index: u32) -> f32 {
  let symbol = codeword / STREAMS * SYMBOLS + index / SYMBOL_BITS;
  return received(symbol * STREAMS + codeword % STREAMS, index % SYMBOL_BITS);
}
