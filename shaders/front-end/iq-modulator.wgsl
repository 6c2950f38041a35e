// A quadrature modulator's impairments: the IQ image and the carrier leak. The parameters are their amplitudes.

extern fn input(row: u32, index: u32) -> vec2f;
extern fn parameter(index: u32) -> f32;

fn load(row: u32, index: u32) -> vec2f {
  let x = input(row, index);
  return x + parameter(0u) * conjugate(x) + vec2f(parameter(1u), 0.0);
}
