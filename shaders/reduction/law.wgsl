// Applies a memoryless nonlinearity to each sample.

extern fn powers(row: u32, index: u32) -> vec2f;
extern fn law(x: vec2f, peak: f32, rms: f32) -> vec2f;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn onAmplitude(amplitude: f32, peak: f32, rms: f32) -> f32;

// Puts each sample through a law. `powers` has the peak and the mean power of its symbol.
fn load(row: u32, index: u32) -> vec2f {
  let levels = sqrt(powers(row, 0u));
  return law(input(row, index), levels.x, levels.y);
}

// A law on the amplitude, as one on the sample. The phase is kept.
fn keepingPhase(x: vec2f, peak: f32, rms: f32) -> vec2f {
  let amplitude = sqrt(larger(power(x), 1e-30));
  return x * (onAmplitude(amplitude, peak, rms) / amplitude);
}
