// An invocation runs one of the two recursive encoders over a frame. `parities` is [row][encoder][WORDS + 1]:
// the parity bits, and then a word with the tail's systematic and parity bits in turn, the first the highest.

extern const TAPS, WORDS, LENGTH, FEEDBACK, MEMORY, FORWARD: u32;
extern var parities: array<u32>;
extern fn natural(row: u32, index: u32) -> u32;
extern fn permuted(row: u32, index: u32) -> u32;

// With a constant generator this is two or three operations, where a CPU takes many for `countOneBits`.
fn oddness(branch: u32, generator: u32) -> u32 {
  var odd = 0u;
  @unroll for (var i = 0u; i < TAPS; i++) {
    odd ^= (branch >> i) * ((generator >> i) & 1u);
  }
  return odd & 1u;
}

fn visit(row: u32, encoder: u32) {
  let first = (2u * row + encoder) * (WORDS + 1u);
  var state = 0u;
  for (var index = 0u; index < WORDS; index++) {
    let input = select(natural(row, index), permuted(row, index), encoder == 1u);
    var output = 0u;
    for (var i = 0u; i < min(32u, LENGTH - 32u * index); i++) {
      let branch = state | ((((input >> (31u - i)) & 1u) ^ oddness(state, FEEDBACK)) << MEMORY);
      output |= oddness(branch, FORWARD) << (31u - i);
      state = branch >> 1u;
    }
    parities[first + index] = output;
  }
  var tail = 0u;
  for (var i = 0u; i < MEMORY; i++) {
    tail |= (2u * oddness(state >> i, FEEDBACK) + oddness(state >> i, FORWARD)) << (30u - 2u * i);
  }
  parities[first + WORDS] = tail;
}
