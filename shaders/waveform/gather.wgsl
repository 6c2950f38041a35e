// Picks subcarriers out of a row, with their noise variances.

extern var bins: array<u32>;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, bin: u32) -> f32;

// The receiver picks the data out of the bins of its FFT.
fn load(row: u32, index: u32) -> vec2f {
  return input(row, bins[index]);
}

// The noise variance after gather.wgsl.
fn gatheredNoise(row: u32, index: u32) -> f32 {
  return before(row, bins[index]);
}
