// Syndrome decoding of a block code. An invocation decides one word of one block's message.
// `recover` is [position][word], and `corrections`, what each syndrome's lightest error does to the message, is
// [syndrome][word].

extern const WORDS, N, K: u32;
extern var checks, recover, corrections: array<u32>;
extern fn llr(row: u32, index: u32) -> f32;

fn piece(row: u32, index: u32) -> vec3u {
  let block = index / WORDS;
  let word = index % WORDS;
  var syndrome = 0u;
  var message = 0u;
  for (var i = 0u; i < N; i++) {
    let one = llr(row, block * N + i) < 0.0;
    syndrome ^= select(0u, checks[i], one);
    message ^= select(0u, recover[i * WORDS + word], one);
  }
  return vec3u(block * K + 32u * word, min(32u, K - 32u * word), message ^ corrections[syndrome * WORDS + word]);
}
