// Position j in a group of RADIX subcarriers, or zeros if it is empty. `slots` is [group][j], each a data index in its
// high half and a bin in its low half.

extern const POINTS, WHOLE, REST, RADIX, SUBCARRIERS, LANES: u32;
extern var slots: array<u32>;
extern fn direction(word: u32) -> vec2f;
extern fn data(row: u32, index: u32) -> vec2f;

struct Tone {
  // The data of each antenna.
  first: vec2f,
  second: vec2f,
  bin: u32,
  // The subcarrier's phase step from one column to the next.
  turn: vec2f,
}

// exp(j2π·bin·sample/POINTS). 2^32 = WHOLE·POINTS + REST.
fn phaseAt(bin: u32, sample: u32) -> vec2f {
  let steps = bin * sample % POINTS;
  return direction(steps * WHOLE + steps * REST / POINTS);
}

fn readTone(pair: u32, group: u32, j: u32) -> Tone {
  let slot = slots[group * RADIX + j];
  let used = f32((slot >> 16u) < SUBCARRIERS);
  let index = (slot >> 16u) % SUBCARRIERS;
  let bin = slot & 0xffffu;
  return Tone(data(2u * pair, index) * used, data(2u * pair + 1u, index) * used, bin, phaseAt(bin, LANES));
}

fn energiesOf(tone: Tone) -> vec2f {
  return vec2f(power(tone.first), power(tone.second));
}
