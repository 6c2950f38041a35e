// One pass of peak cancellation or peak windowing, on closed loops of LENGTH samples. Peaks are rare, so a first kernel
// marks them in words of bits, and the second visits only those within reach.
// The words cover a loop with PAD more samples at each end, so place p is the time p + OFFSET, round the loop.
//
// Expects: input(row, time); parameter(0u), the threshold's amplitude; marks, [row][word], of WORDS to a row; keep, a sink;
//   pulse, from its middle to its end at HALF, and then a zero; CANCELS; RUN and STRIDE, as below.
// Also expects the function power.

fn at(row: u32, place: u32) -> vec2f {
  return input(row, (place + OFFSET) % LENGTH);
}

// An invocation marks 32 places. A peak is over the threshold and the sample before it, and not under the one after it.
fn markPeaks(row: u32, word: u32) {
  let threshold = parameter(0u) * parameter(0u);
  var recent = vec2f();
  var bits = 0u;
  @rolled for (var i = 0u; i < 34u; i++) {
    let next = power(at(row, 32u * word + i + LENGTH - 1u));
    bits = (bits >> 1u) | select(0u, 0x80000000u, recent.y > max(threshold, recent.x) && recent.y >= next);
    recent = vec2f(recent.y, next);
  }
  marks[row * WORDS + word] = bits;
}

// An invocation takes RUN samples, STRIDE apart. So STRIDE neighbours share a tile, and meet the same peaks at the same time.
fn lowerPeaks(row: u32, column: u32) {
  const TILE = RUN * STRIDE;
  let tile = column / STRIDE * TILE;
  let first = tile + column % STRIDE;
  var totals: array<vec2f, RUN>;
  @rolled for (var word = tile / 32u; word < (tile + TILE + 2u * PAD) / 32u; word++) {
    for (var bits = marks[row * WORDS + word]; bits != 0u; bits &= bits - 1u) {
      let place = 32u * word + firstTrailingBit(bits);
      let peak = at(row, place);
      let excess = 1.0 - parameter(0u) * inverseSqrt(power(peak));
      @unroll for (var i = 0u; i < RUN; i++) {
        let depth = excess * pulse[min(u32(abs(i32(first + i * STRIDE + PAD) - i32(place))), HALF + 1u)].x;
        totals[i] = select(max(totals[i], vec2f(depth)), totals[i] + peak * depth, CANCELS);
      }
    }
  }
  @unroll for (var i = 0u; i < RUN; i++) {
    let time = first + i * STRIDE;
    if (time < LENGTH) {
      let x = input(row, time);
      _ = keep(row, time, x - select(x * totals[i], totals[i], CANCELS), vec2f());
    }
  }
}
