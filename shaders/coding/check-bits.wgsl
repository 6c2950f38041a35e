// A message, and after it CHECKS bits that are each a sum of some of its bits. An invocation makes one word.
//   masks: [check][word], with a 1 for each bit that a check sums.
//   LENGTH: the bits of the message.
//   WORDS: its words.

extern const WORDS, LENGTH, CHECKS: u32;
extern var masks: array<u32>;
extern fn message(row: u32, index: u32) -> u32;

fn word(row: u32, index: u32) -> u32 {
  var bits = message(row, min(index, WORDS - 1u)) & leadingOnes(i32(LENGTH) - i32(32u * index));
  for (var position = max(32u * index, LENGTH); position < min(32u * index + 32u, LENGTH + CHECKS); position++) {
    var sum = 0u;
    for (var i = 0u; i < WORDS; i++) {
      sum ^= message(row, i) & masks[(position - LENGTH) * WORDS + i];
    }
    bits |= (countOneBits(sum) & 1u) << (31u - position % 32u);
  }
  return bits;
}
