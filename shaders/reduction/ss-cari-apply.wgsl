// Applies the choices, which also undoes them. Bit 0 of a choice negates its subblock, and bit 1 swaps antennas.

extern const WIDTH, CHOICE_WORDS: u32;
extern var choices: array<u32>;
extern fn isPilot(index: u32) -> bool;
extern fn input(row: u32, index: u32) -> vec2f;

fn swapped(row: u32, index: u32) -> vec2f {
  let subblock = index / WIDTH;
  // With one word, the remainder shows the compiler that every load of a row reads the same one.
  let chosen = (choices[row / 2u * CHOICE_WORDS + subblock / 16u % CHOICE_WORDS] >> (2u * (subblock % 16u))) & 3u;
  let choice = select(chosen, 0u, isPilot(index));
  return input(row ^ (choice >> 1u), index) * select(1.0, -1.0, (choice & 1u) != 0u);
}
