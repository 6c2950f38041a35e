// The mapper. Point `index` of a row takes BITS consecutive bits, the earliest as the highest of its label.

fn label(row: u32, index: u32) -> u32 {
  let first = index * BITS;
  var window = word(row, first / 32u) << (first % 32u);
  if (32u % BITS != 0u) {
    window |= (word(row, (first + BITS - 1u) / 32u) >> 1u) >> (31u - first % 32u);
  }
  return window >> (32u - BITS);
}

fn load(row: u32, index: u32) -> vec2f {
  return point(label(row, index));
}
