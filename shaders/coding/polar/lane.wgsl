// Min-sum successive cancellation in registers. An invocation decodes one block, in straight-line code that the host writes from
// the code's tree with the functions below.
// Expects: llrs(block, run), each RUN of the LLRs in turn; RUNS of those, in GROUPS of 16; decodeReceived(), which gives the codeword;
//   codewords, [block][word]; WORDS; BLOCKS, those of a frame; LANES; the buffer batch.

const SIGN = 0x80000000u;

var<private> received: array<array<f32, RUN>, RUNS>;

// The LLR of the sum of two bits.
fn boxPlus(a: f32, b: f32) -> f32 {
  let words = bitcast<vec2u>(vec2f(a, b));
  return bitcast<f32>(min(words.x & ~SIGN, words.y & ~SIGN) | ((words.x ^ words.y) & SIGN));
}

// The LLR of the second of two bits, once their sum is known. That is the highest bit of `sum`.
fn given(a: f32, b: f32, sum: u32) -> f32 {
  return b + bitcast<f32>(bitcast<u32>(a) ^ (sum & SIGN));
}

fn decided(llr: f32, mask: u32) -> u32 {
  return select(0u, mask, llr < 0.0);
}

// The loop has one copy of the channel and the demapper. Branches lead each run to its own registers, which have no addresses.
fn receive(block: u32) {
  @rolled for (var run = 0u; run < RUNS; run++) {
    let values = llrs(block, run);
    @unroll for (var group = 0u; group < GROUPS; group++) {
      if (run / 16u == group) {
        @unroll for (var i = 0u; i < 16u; i++) {
          if (16u * group + i < RUNS && run % 16u == i) {
            received[min(16u * group + i, RUNS - 1u)] = values;
          }
        }
      }
    }
  }
}

fn run(workgroup: u32, local: u32) {
  let block = workgroup * LANES + local;
  if (block >= batch.frames * BLOCKS) {
    return;
  }
  receive(block);
  let codeword = decodeReceived();
  @unroll for (var word = 0u; word < WORDS; word++) {
    codewords[block * WORDS + word] = codeword[word];
  }
}
