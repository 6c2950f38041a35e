// The memoryless models of an amplifier. Each gives the complex gain, AM/AM and AM/PM, at an input power.
// Expects the functions parameter, phasor.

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
