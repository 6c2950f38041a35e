// Exponential companding: the d-th power of a Rayleigh amplitude becomes uniform. The parameters are d and the ceiling
// over the rms. Near 0 a series stands in for 1 − e^−x and its inverse, which would lose their digits there.

extern const MAX_SHARE: f32;
extern fn parameter(index: u32) -> f32;

fn apply(amplitude: f32, peak: f32, rms: f32) -> f32 {
  let x = amplitude * amplitude / (rms * rms);
  let share = select(1.0 - exp(-x), x * (1.0 - x * (0.5 - x / 6.0)), x < 0.02);
  return parameter(1u) * rms * pow(max(share, 1e-30), 1.0 / parameter(0u));
}

fn undo(amplitude: f32, peak: f32, rms: f32) -> f32 {
  let share = min(pow(amplitude / (parameter(1u) * rms), parameter(0u)), MAX_SHARE);
  return rms * sqrt(select(-log(1.0 - share), share * (1.0 + share * (0.5 + share / 3.0)), share < 0.02));
}
