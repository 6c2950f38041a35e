// The noise variances of subcarriers that are picked out of a row. `bins` has the origin of each.

extern var bins: array<u32>;
extern fn before(row: u32, bin: u32) -> f32;

fn gatheredNoise(row: u32, index: u32) -> f32 {
  return before(row, bins[index]);
}
