// The conjugate of each path's impulse response, a sample at a time: `amplitudes` times a Gaussian.

fn load(row: u32, delay: u32) -> vec2f {
  return conjugate(gaussian(row, delay)) * amplitudes[delay].x;
}
