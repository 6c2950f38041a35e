// The LLRs of a mother code's word, from those of the bits that were sent.
//   firsts: for each bit the first position where it was sent, or UNSENT or KNOWN.
//   nexts: for each position the next where the same bit was sent, or UNSENT.
//   REPEATS: whether any bit was sent more than once.

extern const KNOWN_LLR: f32;
extern const KNOWN, UNSENT: u32;
extern const REPEATS: bool;
extern var firsts, nexts: array<u32>;
extern fn received(row: u32, index: u32) -> f32;

fn llr(row: u32, index: u32) -> f32 {
  var position = firsts[index];
  var sum = select(0.0, KNOWN_LLR, position == KNOWN);
  while (position != UNSENT && position != KNOWN) {
    sum += received(row, position);
    if (!REPEATS) {
      break;
    }
    position = nexts[position];
  }
  return sum;
}
