// A law on the amplitude, as one on the sample. The phase is kept.

fn law(x: vec2f, peak: f32, rms: f32) -> vec2f {
  let amplitude = sqrt(larger(power(x), 1e-30));
  return x * (onAmplitude(amplitude, peak, rms) / amplitude);
}
