// The subblock that a pair has reached, and zeros elsewhere: the sum of its two antennas, and then their difference.

fn load(row: u32, index: u32) -> vec2f {
  let pair = row / 2u;
  let value = data(2u * pair, index) + data(2u * pair + 1u, index) * select(1.0, -1.0, row % 2u == 1u);
  return select(vec2f(), value, index / WIDTH == u32(states[pair].z) && !isPilot(index));
}
