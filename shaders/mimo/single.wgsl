// One antenna at each end: y = h·x + n, and zero forcing with h known. `batch.parameter` is N0.

fn load(row: u32, index: u32) -> vec2f {
  let h = gain(row, 0u, index);
  let received = multiply(h, input(row, index)) + gaussian(row, index) * sqrt(batch.parameter * NOISE_GAIN);
  return multiply(conjugate(h), received) / power(h);
}
