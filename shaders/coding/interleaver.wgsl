// A permutation of bits, and its inverse on LLRs.

extern const MOST_VECTORS: u32;
extern var runs: array<vec4u>;
extern var destinations: array<u32>;
extern fn source(row: u32, index: u32) -> u32;
extern fn received(row: u32, index: u32) -> f32;

// An invocation gathers one word from runs of neighbouring bits. `runs` is [word][vector], with four runs to a vector.
// A run is 64·(its first bit in the source) + 32·(1 if it is all zeros) + its length − 1. Runs of zeros fill a word's list.
fn word(row: u32, index: u32) -> u32 {
  var bits = 0u;
  var filled = 0u;
  for (var vector = 0u; vector < MOST_VECTORS; vector++) {
    let four = runs[index * MOST_VECTORS + vector];
    @unroll for (var i = 0u; i < 4u; i++) {
      let first = four[i] / 64u;
      let count = four[i] % 32u + 1u;
      let mask = select(0u, 0xffffffffu << (32u - count), (four[i] & 32u) == 0u);
      bits |= ((source(row, first / 32u) << (first % 32u)) & mask) >> filled;
      filled += count;
    }
    if (filled >= 32u) {
      break;
    }
  }
  return bits;
}

// The receiver looks for each LLR where its bit was sent.
fn deinterleavedLlr(row: u32, index: u32) -> f32 {
  return received(row, destinations[index]);
}
