// Min-sum decoding of parity checks. An invocation takes one block of ROWS rows of COLUMNS bits. Each row is a check,
// and so is each column if there are several rows. For one row this is Wagner's rule, which is maximum likelihood.

extern const ROWS, COLUMNS, ITERATIONS, WORDS, K, BLOCKS: u32;
extern const ODD: bool;
extern var decoded: array<u32>;
extern fn llr(row: u32, index: u32) -> f32;

const BITS = ROWS * COLUMNS;

var<private> posteriors: array<f32, BITS>;
// The last messages to each bit from its row's check and its column's.
var<private> checkMessages: array<vec2f, BITS>;

fn check(first: u32, stride: u32, count: u32, kind: u32) {
  var least = vec2f(3e38);
  var wrong = ODD;
  for (var at = first; at < first + count * stride; at += stride) {
    posteriors[at] -= checkMessages[at][kind];
    let size = abs(posteriors[at]);
    least = vec2f(min(least.x, size), min(least.y, max(least.x, size)));
    wrong = wrong != (posteriors[at] < 0.0);
  }
  for (var at = first; at < first + count * stride; at += stride) {
    let size = select(least.x, least.y, abs(posteriors[at]) == least.x);
    checkMessages[at][kind] = select(size, -size, wrong != (posteriors[at] < 0.0));
    posteriors[at] += checkMessages[at][kind];
  }
}

fn visit(row: u32, block: u32) {
  for (var at = 0u; at < BITS; at++) {
    posteriors[at] = llr(row, block * BITS + at);
    checkMessages[at] = vec2f();
  }
  for (var iteration = 0u; iteration < ITERATIONS; iteration++) {
    for (var line = 0u; line < ROWS; line++) {
      check(line * COLUMNS, 1u, COLUMNS, 0u);
    }
    for (var line = 0u; ROWS > 1u && line < COLUMNS; line++) {
      check(line, COLUMNS, ROWS, 1u);
    }
  }
  for (var word = 0u; word < WORDS; word++) {
    var bits = 0u;
    for (var i = 32u * word; i < min(K, 32u * word + 32u); i++) {
      let at = i + i / (COLUMNS - 1u);
      // Where the checks leave a tie, the channel's own bit stands.
      bits |= u32(select(posteriors[at], llr(row, block * BITS + at), posteriors[at] == 0.0) < 0.0) << (31u - i % 32u);
    }
    decoded[(row * BLOCKS + block) * WORDS + word] = bits;
  }
}

fn piece(row: u32, index: u32) -> vec3u {
  let first = 32u * (index % WORDS);
  return vec3u(index / WORDS * K + first, min(32u, K - first), decoded[row * BLOCKS * WORDS + index]);
}
