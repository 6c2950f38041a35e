// An invocation gathers one word. Bit i comes from the i-th place in `origins`, which has four to an element.

fn word(row: u32, index: u32) -> u32 {
  var bits = 0u;
  @rolled for (var quad = 8u * index; quad < 8u * (index + 1u); quad++) {
    let places = origins[min(quad, (LENGTH - 1u) / 4u)];
    @unroll for (var i = 0u; i < 4u; i++) {
      bits = (bits << 1u) | ((source(row, places[i] / 32u) >> (31u - places[i] % 32u)) & 1u);
    }
  }
  return bits;
}
