// A permutation of bits, and its inverse on LLRs.
// Expects the functions source, received; the buffers origins, destinations; the constant LENGTH.

// An invocation gathers one word. Bit i comes from the i-th place in `origins`, which has four to an element.
fn word(row: u32, index: u32) -> u32 {
  var bits = 0u;
  @rolled for (var quad = 8u * index; quad < 8u * (index + 1u); quad++) {
    let places = origins[min(quad, (LENGTH - 1u) / 4u)];
    @unroll for (var i = 0u; i < 4u; i++) {
      bits = (bits << 1u) | ((source(row, places[i] / 32u) >> (31u - places[i] % 32u)) & 1u);
    }
  }
  return bits;
}

// The receiver looks for each LLR where its bit was sent.
fn deinterleavedLlr(row: u32, index: u32) -> f32 {
  return received(row, destinations[index]);
}
