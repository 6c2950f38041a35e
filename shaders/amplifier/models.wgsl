// The memoryless models of an amplifier. Each gives the complex gain, AM/AM and AM/PM, at an input power.

extern const TERMS: u32;
extern fn parameter(index: u32) -> f32;
extern fn phasor(angle: f32) -> vec2f;

// Linear up to saturation, and flat from there.
fn softLimiter(inputPower: f32) -> vec2f {
  return vec2f(inverseSqrt(max(inputPower, 1.0)), 0.0);
}

// Rapp's model, (1 + r^2p)^(−1/2p), with the larger term taken out so that no power overflows. The parameter is p.
fn rapp(inputPower: f32) -> vec2f {
  let p = parameter(0u);
  let lesser = exp2(-p * abs(log2(max(inputPower, 1e-30))));
  return vec2f(inverseSqrt(max(inputPower, 1.0)) * pow(1.0 + lesser, -0.5 / p), 0.0);
}

// Saleh's model, with saturation at an input and an output of 1. The parameters are α and β of the phase in those units.
fn saleh(inputPower: f32) -> vec2f {
  return phasor(parameter(0u) * inputPower / (1.0 + parameter(1u) * inputPower)) * (2.0 / (1.0 + inputPower));
}

// A table of complex gains at equal steps of the input power in dB. Past its end, the output is constant.
// The parameters are the first input power, the steps in a dB, and the steps in all; then each gain's two parts.
fn table(inputPower: f32) -> vec2f {
  let position = (toDb(inputPower) - parameter(0u)) * parameter(1u);
  let step = clamp(floor(position), 0.0, parameter(2u) - 1.0);
  let at = 3u + 2u * u32(step);
  let gains = vec4f(parameter(at), parameter(at + 1u), parameter(at + 2u), parameter(at + 3u));
  let beyondDb = max(position - parameter(2u), 0.0) / parameter(1u);
  return mix(gains.xy, gains.zw, clamp(position - step, 0.0, 1.0)) * exp2(-0.166096405 * beyondDb);
}

// Σ c·|x|^(2k), with the input clipped at 1. The parameters are each of the TERMS c's two parts, from the highest down.
fn oddPolynomial(inputPower: f32) -> vec2f {
  var gain = vec2f();
  @unroll for (var term = 0u; term < TERMS; term++) {
    gain = gain * min(inputPower, 1.0) + vec2f(parameter(2u * term), parameter(2u * term + 1u));
  }
  return gain * inverseSqrt(max(inputPower, 1.0));
}
