// A digit of a word of golay.wgsl. The message's free bits are the M coefficients and then the constant.

extern const M, H: u32;
extern fn quadratic(path: array<u32, M>, position: u32) -> u32;
extern fn pathOf(coset: u32) -> array<u32, M>;
extern fn field(row: u32, start: u32, count: u32) -> u32;
extern fn variable(position: u32, k: u32) -> u32;

fn digit(row: u32, coset: u32, start: u32, position: u32) -> u32 {
  var value = quadratic(pathOf(coset), position) + field(row, start + M * H, H);
  for (var k = 0u; k < M; k++) {
    value += variable(position, k) * field(row, start + k * H, H);
  }
  return value % (1u << H);
}
