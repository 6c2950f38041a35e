// Place j in a group of RADIX subcarriers, or zeros if it is empty. `slots` is [group][j][data index, bin].

struct Tone {
  // The data of each antenna.
  first: vec2f,
  second: vec2f,
  // The subcarrier's phase at a lane's first sample, and how far it turns from one column to the next.
  start: vec2f,
  turn: vec2f,
}

fn readTone(pair: u32, group: u32, j: u32, lane: u32) -> Tone {
  let index = slots[2u * (group * RADIX + j)];
  let bin = slots[2u * (group * RADIX + j) + 1u];
  let used = f32(index < SUBCARRIERS);
  let at = index % SUBCARRIERS;
  return Tone(data(2u * pair, at) * used, data(2u * pair + 1u, at) * used, roots[bin * lane % POINTS], roots[bin * LANES % POINTS]);
}
