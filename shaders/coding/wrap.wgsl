// The LLRs of a tail-biting word of LENGTH bits, read round and round from bit FIRST.
// Expects the function received; the constants FIRST, LENGTH.

fn llr(row: u32, index: u32) -> f32 {
  return received(row, (FIRST + index) % LENGTH);
}
