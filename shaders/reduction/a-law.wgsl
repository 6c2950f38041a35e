// A-law: linear up to 1/A of the peak, and logarithmic from there. The parameter is A.

extern const MAX_EXPONENT: f32;
extern fn parameter(index: u32) -> f32;

fn apply(amplitude: f32, peak: f32, rms: f32) -> f32 {
  let scaled = parameter(0u) * amplitude / peak;
  return peak * select(1.0 + log(scaled), scaled, scaled < 1.0) / (1.0 + log(parameter(0u)));
}

fn undo(amplitude: f32, peak: f32, rms: f32) -> f32 {
  let scaled = (1.0 + log(parameter(0u))) * amplitude / peak;
  return peak * select(exp(min(scaled - 1.0, MAX_EXPONENT)), scaled, scaled < 1.0) / parameter(0u);
}
