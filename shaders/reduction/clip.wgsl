// Clipping. The parameter is the level over the rms.

extern fn parameter(index: u32) -> f32;

fn apply(amplitude: f32, peak: f32, rms: f32) -> f32 {
  return min(amplitude, parameter(0u) * rms);
}
