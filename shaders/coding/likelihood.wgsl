// Maximum-likelihood decoding of a block code. An invocation tries all 2^K messages on one block, and keeps the
// one whose ones have the least sum of LLRs; of equal ones, the lowest. `codewords` is [message][word].

extern const N, K, WORDS: u32;
extern var codewords: array<u32>;
extern fn llr(row: u32, index: u32) -> f32;

fn piece(row: u32, block: u32) -> vec3u {
  var llrs: array<f32, N>;
  @unroll for (var i = 0u; i < N; i++) {
    llrs[i] = llr(row, block * N + i);
  }
  var best = 0u;
  var least = 3e38;
  for (var message = 0u; message < (1u << K); message++) {
    var words: array<u32, WORDS>;
    @unroll for (var w = 0u; w < WORDS; w++) {
      words[w] = codewords[message * WORDS + w];
    }
    var cost = 0.0;
    @unroll for (var i = 0u; i < N; i++) {
      cost += select(0.0, llrs[i], (words[i / 32u] & (0x80000000u >> (i % 32u))) != 0u);
    }
    best = select(best, message, cost < least);
    least = select(least, cost, cost < least);
  }
  return vec3u(block * K, K, best << (32u - K));
}
