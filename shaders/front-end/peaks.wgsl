// One pass of peak cancellation or peak windowing, on closed loops of LENGTH samples. Peaks are rare, so a first kernel
// marks them in words of bits, and the second visits only those within reach.
// The words cover a loop with PAD more samples at each end, so position p is the time p + OFFSET, round the loop.
//   parameter(0u): the threshold's amplitude.
//   marks: [row][word], of WORDS to a row.
//   excesses: [row][position], which has a value only at a peak.
//   IN_PLACE: `keep` writes where `input` reads.
//   pulse: 2·HALF + 1 taps. Element i has taps i − 3 to i, as the bits of f32.

extern const OFFSET, LENGTH, WORDS, LANES, VECTORS, PAD, HALF: u32;
extern const CANCELS, IN_PLACE: bool;
extern var excesses: array<vec2f>;
extern var marks: array<u32>;
extern var pulse: array<vec4u>;
extern fn parameter(index: u32) -> f32;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;

// An invocation marks 32 positions. A peak is over the threshold and the sample before it, and not under the one after it.
fn markPeaks(row: u32, word: u32) {
  let threshold = parameter(0u);
  var before = 0.0;
  var x = vec2f();
  var bits = 0u;
  for (var i = 0u; i < 34u; i++) {
    let next = input(row, (32u * word + i + (OFFSET + LENGTH - 1u)) % LENGTH);
    if (i >= 2u && power(x) > max(threshold * threshold, before) && power(x) >= power(next)) {
      bits |= 1u << (i - 2u);
      let share = 1.0 - threshold * inverseSqrt(power(x));
      excesses[32u * (row * WORDS + word) + i - 2u] = select(vec2f(share), share * x, CANCELS);
    }
    before = power(x);
    x = next;
  }
  marks[row * WORDS + word] = bits;
}

// An invocation takes VECTORS groups of 4 samples. LANES neighbours share a tile, and so meet the same peaks at the same time.
fn lowerPeaks(row: u32, column: u32) {
  const STRIDE = 4u * LANES;
  let tile = column / LANES * (VECTORS * STRIDE);
  let first = tile + 4u * (column % LANES);
  // For each group, what is taken off its real and its imaginary parts; or with a window, its deepest dips.
  var totals: array<array<vec4f, 2>, VECTORS>;
  for (var word = tile / 32u; word < (tile + VECTORS * STRIDE + 2u * PAD) / 32u; word++) {
    for (var bits = marks[row * WORDS + word]; bits != 0u; bits &= bits - 1u) {
      let position = 32u * word + firstTrailingBit(bits);
      let excess = excesses[32u * row * WORDS + position];
      @unroll for (var i = 0u; i < VECTORS; i++) {
        let tap = first + i * STRIDE + (PAD + HALF + 3u) - position;
        if (tap < 2u * HALF + 4u) {
          let weights = bitcast<vec4f>(pulse[tap]);
          totals[i][0] = select(max(totals[i][0], excess.x * weights), totals[i][0] + excess.x * weights, CANCELS);
          totals[i][1] += excess.y * weights;
        }
      }
    }
  }
  // Each pass writes totals[0] and then shifts the array down by one. Every index is thus a constant, and `totals` stays in registers.
  for (var start = first; start < tile + VECTORS * STRIDE; start += STRIDE) {
    if (!IN_PLACE || any(totals[0][0] != vec4f()) || any(totals[0][1] != vec4f())) {
      @unroll for (var j = 0u; j < 4u; j++) {
        if (start + j < LENGTH) {
          let x = input(row, start + j);
          _ = keep(row, start + j, x - select(x * totals[0][0][j], vec2f(totals[0][0][j], totals[0][1][j]), CANCELS), vec2f());
        }
      }
    }
    @unroll for (var i = 1u; i < VECTORS; i++) {
      totals[i - 1u] = totals[i];
    }
  }
}
