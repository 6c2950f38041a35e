// The subcarrier of a subblock whose bin is j modulo RADIX, or zeros. `slots` is [subblock][j][data index, bin].

struct Slot {
  first: vec2f,
  second: vec2f,
  // How far it turns from one of a lane's columns to the next.
  turn: vec2f,
  bin: u32,
}

fn readSlot(pair: u32, subblock: u32, j: u32) -> Slot {
  let index = slots[2u * (subblock * RADIX + j)];
  let bin = slots[2u * (subblock * RADIX + j) + 1u];
  let used = f32(index < SUBCARRIERS);
  let at = index % SUBCARRIERS;
  return Slot(data(2u * pair, at) * used, data(2u * pair + 1u, at) * used, roots[bin * LANES % POINTS], bin);
}
