// The data on bins 1, 2, …. The real part of their transform is that of the conjugate-symmetric spectrum, halved.

fn load(row: u32, bin: u32) -> vec2f {
  return select(input(row, max(bin, 1u) - 1u), vec2f(), bin == 0u);
}
