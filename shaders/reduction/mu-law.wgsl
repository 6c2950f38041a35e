// Modified μ-law. The parameters are μ and the peak ratio.

extern const MAX_EXPONENT: f32;
extern fn parameter(index: u32) -> f32;

// Near 1 a GPU's `log` has only absolute accuracy, so near x = 0 series stand in for ln(1 + x) and for e^x − 1.
const SERIES_BELOW = 0.0625;

fn logOnePlus(x: f32) -> f32 {
  return select(log(1.0 + x), x * (1.0 - x * (0.5 - x * (1.0 / 3.0 - x * (0.25 - x * 0.2)))), x < SERIES_BELOW);
}

fn expLessOne(x: f32) -> f32 {
  return select(exp(x) - 1.0, x * (1.0 + x * (0.5 + x * (1.0 / 6.0 + x / 24.0))), x < SERIES_BELOW);
}

fn apply(amplitude: f32, peak: f32, rms: f32) -> f32 {
  let ceiling = parameter(1u) * peak;
  return ceiling * logOnePlus(parameter(0u) * amplitude / ceiling) / logOnePlus(parameter(0u));
}

fn undo(amplitude: f32, peak: f32, rms: f32) -> f32 {
  let ceiling = parameter(1u) * peak;
  return ceiling * expLessOne(min(logOnePlus(parameter(0u)) * amplitude / ceiling, MAX_EXPONENT)) / parameter(0u);
}
