// What the two antennas send in two slots, as rows [pair][slot][antenna]: (x1, x2) and then (−x2*, x1*).
// In time samples, conjugating every subcarrier is conjugating the signal and reversing it.

fn load(row: u32, index: u32) -> vec2f {
  let antenna = row % 2u;
  let second = (row & 2u) != 0u;
  let value = input(row / 4u * 2u + (antenna ^ u32(second)), select(index, (LENGTH - index) % LENGTH, second && IN_TIME));
  return select(value, conjugate(value) * select(1.0, -1.0, antenna == 0u), second);
}
