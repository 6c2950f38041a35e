// Min-sum successive cancellation of one subtree, from its SIZE LLRs to its codeword, all in registers. The codeword has WORDS words,
// and if it is short it lies in the highest bits of one. The host links each subtree to the decoders of its halves.

extern const SIZE, WORDS, HALF, HALF_WORDS: u32;
extern fn left(llrs: Llrs) -> Codeword;
extern fn llrsOfSums(llrs: Llrs) -> HalfLlrs;
extern fn joined(sums: HalfCodeword, second: HalfCodeword) -> Codeword;
extern fn right(llrs: Llrs) -> Codeword;
extern fn llrsGiven(llrs: Llrs, sums: HalfCodeword) -> HalfLlrs;

alias Llrs = array<f32, SIZE>;
alias Codeword = array<u32, WORDS>;
alias HalfLlrs = array<f32, HALF>;
alias HalfCodeword = array<u32, HALF_WORDS>;

const SIGN = 0x80000000u;

fn frozen(llrs: Llrs) -> Codeword {
  return Codeword();
}

// With no frozen bit, successive cancellation finds the hard decisions.
fn unfrozen(llrs: Llrs) -> Codeword {
  var bits: Codeword;
  @unroll for (var i = 0u; i < SIZE; i++) {
    bits[i / 32u] |= select(0u, SIGN >> (i % 32u), llrs[i] < 0.0);
  }
  return bits;
}

// The LLRs of the left half, whose bits are sums of two: sgn a·sgn b·min(|a|, |b|) = max(min(a, b), −max(a, b)).
// On a CPU each `select` here is one instruction, where `min` and `max` must also mind NaN.
fn ofSums(llrs: Llrs) -> HalfLlrs {
  var half: HalfLlrs;
  @unroll for (var i = 0u; i < HALF; i++) {
    let a = llrs[i];
    let b = llrs[HALF + i];
    let least = select(b, a, a < b);
    let negatedMost = -select(b, a, a > b);
    half[i] = select(negatedMost, least, least > negatedMost);
  }
  return half;
}

// The LLRs of the right half, given the left half's codeword, `sums`.
fn givenSums(llrs: Llrs, sums: HalfCodeword) -> HalfLlrs {
  var half: HalfLlrs;
  @unroll for (var i = 0u; i < HALF; i++) {
    half[i] = llrs[HALF + i] + bitcast<f32>(bitcast<u32>(llrs[i]) ^ ((sums[i / 32u] << (i % 32u)) & SIGN));
  }
  return half;
}

fn ofHalves(sums: HalfCodeword, second: HalfCodeword) -> Codeword {
  var bits: Codeword;
  @unroll for (var i = 0u; i < HALF_WORDS; i++) {
    bits[i] = sums[i] ^ second[i];
    bits[HALF / 32u + i] |= second[i] >> (HALF % 32u);
  }
  return bits;
}

fn partlyFrozen(llrs: Llrs) -> Codeword {
  let sums = left(llrsOfSums(llrs));
  return joined(sums, right(llrsGiven(llrs, sums)));
}

fn leftFrozen(llrs: Llrs) -> Codeword {
  return joined(HalfCodeword(), right(llrsGiven(llrs, HalfCodeword())));
}
