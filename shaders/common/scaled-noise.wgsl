// The noise variance after a gain of SCALE.

extern const SCALE: f32;
extern fn before(row: u32, index: u32) -> f32;

fn scaledNoise(row: u32, index: u32) -> f32 {
  return before(row, index) * (SCALE * SCALE);
}
