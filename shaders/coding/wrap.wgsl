// The LLRs of a tail-biting word of LENGTH bits, read round and round from bit FIRST.

extern const FIRST, LENGTH: u32;
extern fn received(row: u32, index: u32) -> f32;

fn llr(row: u32, index: u32) -> f32 {
  return received(row, (FIRST + index) % LENGTH);
}
