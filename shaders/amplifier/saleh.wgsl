// Saleh's model, with saturation at an input and an output of 1. The parameters are α and β of the phase in those units.

fn gain(inputPower: f32) -> vec2f {
  return phasor(parameter(0u) * inputPower / (1.0 + parameter(1u) * inputPower)) * (2.0 / (1.0 + inputPower));
}
