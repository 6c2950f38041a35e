// A word-parallel encoder, for any code that makes each chunk of OUT ≤ 32 bits from a window of WINDOW ≤ 32 input
// bits, which moves on by IN bits a chunk. A chunk is OFFSET plus the COLUMNS of the window's set bits.
// Inputs outside FIRST..END count as zeros, which gives a trellis its start and its tail.
// One input row makes WORDS output rows, STRIDE input bits apart.

extern const OFFSET, WINDOW, SPAN, VECTORS, END, FIRST, OUT, WORDS, STRIDE, IN, CHUNKS: u32;
extern const COLUMNS: array<u32>;
extern fn source(row: u32, index: u32) -> vec4u;

fn chunk(window: u32) -> u32 {
  var bits = OFFSET;
  @unroll for (var i = 0u; i < WINDOW; i++) {
    bits ^= bitcast<u32>(bitcast<i32>(window << i) >> 31u) & COLUMNS[i];
  }
  return bits;
}

// The input from bit `start` on. Whole words move by selects, so that every index is a constant.
fn inputFrom(row: u32, start: u32) -> array<u32, SPAN + 1u> {
  var words: array<u32, 4u * VECTORS + 8u>;
  @unroll for (var q = 0u; q < VECTORS; q++) {
    let bits = source(row, start / 128u + q);
    @unroll for (var i = 0u; i < 4u; i++) {
      words[4u * q + i] = bits[i];
    }
  }
  var moved: array<u32, SPAN + 1u>;
  @unroll for (var i = 0u; i < SPAN; i++) {
    let three = select(vec3u(words[i], words[i + 1u], words[i + 2u]), vec3u(words[i + 2u], words[i + 3u], words[i + 4u]), (start & 64u) != 0u);
    let two = select(three.xy, three.yz, (start & 32u) != 0u);
    let at = i32(start + 32u * i);
    moved[i] = straddle(two.x, two.y, start % 32u) & leadingOnes(i32(END) - at) & ~leadingOnes(i32(FIRST) - at);
  }
  return moved;
}

fn vector(row: u32, index: u32) -> vec4u {
  let firstChunk = 128u * index / OUT;
  let input = inputFrom(row / WORDS, row % WORDS * STRIDE + firstChunk * IN);

  // The chunks end to end, from a little before the vector begins.
  var stream: array<u32, 7>;
  @unroll for (var c = 0u; c < CHUNKS; c++) {
    let bits = chunk(straddle(input[c * IN / 32u], input[c * IN / 32u + 1u], c * IN % 32u));
    stream[c * OUT / 32u] |= bits >> (c * OUT % 32u);
    stream[c * OUT / 32u + 1u] |= straddle(bits, 0u, 31u - c * OUT % 32u) << 1u;
  }
  let early = 128u * index % OUT;
  var bits: vec4u;
  @unroll for (var i = 0u; i < 4u; i++) {
    bits[i] = straddle(stream[i], stream[i + 1u], early);
  }
  return bits;
}
