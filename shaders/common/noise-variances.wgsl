// Noise variances on their way through a buffer, or through a gain.

extern const SCALE: f32;
extern fn noise(row: u32, index: u32) -> f32;
extern fn load(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, index: u32) -> f32;

// A noise variance as a value, so that it can wait in a buffer.
fn noiseAsValue(row: u32, index: u32) -> vec2f {
  return vec2f(noise(row, index), 0.0);
}

// Undoes `noiseAsValue`.
fn storedNoise(row: u32, index: u32) -> f32 {
  return load(row, index).x;
}

// The noise variance after a gain of SCALE.
fn scaledNoise(row: u32, index: u32) -> f32 {
  return before(row, index) * (SCALE * SCALE);
}
