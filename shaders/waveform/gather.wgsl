// The receiver picks the data out of the bins of its FFT.

fn load(row: u32, index: u32) -> vec2f {
  return input(row, bins[index]);
}
