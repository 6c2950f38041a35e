// A digit of a word of golay.wgsl. The message's free bits are the M coefficients and then the constant.
// Expects the functions quadratic, pathOf, field, variable; the constants M, H.

fn digit(row: u32, coset: u32, start: u32, place: u32) -> u32 {
  var value = quadratic(pathOf(coset), place) + field(row, start + M * H, H);
  for (var k = 0u; k < M; k++) {
    value += variable(place, k) * field(row, start + k * H, H);
  }
  return value % (1u << H);
}
