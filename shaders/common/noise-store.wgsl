// A noise variance as a value, so that it can wait in a buffer.

fn load(row: u32, index: u32) -> vec2f {
  return vec2f(noise(row, index), 0.0);
}
