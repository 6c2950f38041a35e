// An invocation gathers one word. Bit i comes from place `origins[i]`.

fn word(row: u32, index: u32) -> u32 {
  var bits = 0u;
  for (var i = 0u; i < 32u; i++) {
    let place = origins[min(32u * index + i, LENGTH - 1u)];
    bits = (bits << 1u) | ((source(row, place / 32u) >> (31u - place % 32u)) & 1u);
  }
  return bits;
}
