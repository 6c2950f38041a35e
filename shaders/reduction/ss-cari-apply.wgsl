// Applies the choices, which also undoes them. Bit 0 of a choice negates its subblock, and bit 1 swaps antennas.

fn load(row: u32, index: u32) -> vec2f {
  let choice = choices[row / 2u * SUBBLOCKS + index / WIDTH];
  return input(row ^ (choice >> 1u), index) * select(1.0, -1.0, (choice & 1u) != 0u);
}
