// The polar transform of each block of WORDS words: output bit j is the sum of the input bits whose position has all the ones of j.

extern const WORDS: u32;
extern fn input(row: u32, index: u32) -> u32;

// The transform's stage for groups of 2^stage bits within a word, whose first bit is its highest.
fn foldWord(bits: u32, stage: u32) -> u32 {
  let half = 1u << stage;
  return bits ^ ((bits << half) & ~(0xffffffffu / ((1u << half) + 1u)));
}

fn word(row: u32, index: u32) -> u32 {
  var bits = 0u;
  for (var other = index; other <= (index | (WORDS - 1u)); other = (other + 1u) | index) {
    bits ^= input(row, other);
  }
  @unroll for (var stage = 0u; stage < 5u; stage++) {
    bits = foldWord(bits, stage);
  }
  return bits;
}
