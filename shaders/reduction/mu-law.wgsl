// Modified μ-law. The parameters are μ and the peak ratio.
// Expects the function parameter; the constant MAX_EXPONENT.

fn apply(amplitude: f32, peak: f32, rms: f32) -> f32 {
  let ceiling = parameter(1u) * peak;
  return ceiling * log(1.0 + parameter(0u) * amplitude / ceiling) / log(1.0 + parameter(0u));
}

fn undo(amplitude: f32, peak: f32, rms: f32) -> f32 {
  let ceiling = parameter(1u) * peak;
  return ceiling * (exp(min(log(1.0 + parameter(0u)) * amplitude / ceiling, MAX_EXPONENT)) - 1.0) / parameter(0u);
}
