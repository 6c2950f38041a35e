// One of Welch's segments: the first WINDOW samples of a row under a Hann window, and then zeros.

extern const WINDOW: u32;
extern fn phasor(angle: f32) -> vec2f;
extern fn input(row: u32, index: u32) -> vec2f;

fn load(row: u32, index: u32) -> vec2f {
  let time = min(index, WINDOW - 1u);
  let weight = 0.5 - 0.5 * phasor(f32(time) * (6.2831853072 / f32(WINDOW))).x;
  return input(row, time) * select(0.0, weight, index < WINDOW);
}
