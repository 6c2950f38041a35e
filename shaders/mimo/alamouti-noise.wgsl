// The noise variance after alamouti.wgsl.

fn noise(row: u32, bin: u32) -> f32 {
  var total = 0.0;
  for (var path = 0u; path < 2u * RECEIVERS; path++) {
    total += power(gain(row / 2u, path, bin));
  }
  return 2.0 * batch.parameter / total;
}
