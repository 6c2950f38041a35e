// The mapper. Point `index` of a row takes BITS consecutive bits, the earliest as the highest of its label.

fn label(row: u32, index: u32) -> u32 {
  let first = index * BITS;
  var second = 0u;
  if (32u % BITS != 0u) {
    second = word(row, (first + BITS - 1u) / 32u);
  }
  return straddle(word(row, first / 32u), second, first % 32u) >> (32u - BITS);
}

fn load(row: u32, index: u32) -> vec2f {
  return point(label(row, index));
}
