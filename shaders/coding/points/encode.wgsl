// The points of a row of words. A word's message is CHOICE_BITS that pick one of CHOICES, and then any free bits.

fn load(row: u32, index: u32) -> vec2f {
  let start = index / LENGTH * MESSAGE_BITS;
  return point(digit(row, field(row, start, CHOICE_BITS) % CHOICES, start + CHOICE_BITS, index % LENGTH));
}
