// Ahead of the phase detector. With MMSE each zero-forced bin is weighed by 1/(1 + its noise over the mean bin's power),
// and bins more than CUTOFF from DC are dropped.

extern const NOISE_GAIN: f32;
extern const MMSE: bool;
extern const POINTS, CUTOFF: u32;
extern var deviation: array<vec2f>;
extern fn before(row: u32, bin: u32) -> f32;
extern fn input(row: u32, index: u32) -> vec2f;

fn weight(row: u32, bin: u32) -> f32 {
  return select(1.0, 1.0 / (1.0 + NOISE_GAIN * before(row, bin)), MMSE);
}

fn load(row: u32, bin: u32) -> vec2f {
  return input(row, bin) * select(0.0, weight(row, bin), min(bin, POINTS - bin) <= CUTOFF);
}

// Far above the threshold, a data value has the mean error of its two bins, over the square of the deviation.
fn noise(row: u32, index: u32) -> f32 {
  let upper = before(row, index + 1u) * weight(row, index + 1u);
  let lower = before(row, POINTS - 1u - index) * weight(row, POINTS - 1u - index);
  return 0.5 * (upper + lower) * deviation[0].y;
}
