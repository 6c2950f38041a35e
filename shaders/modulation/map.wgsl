// The mapper. Point `index` of a row takes BITS consecutive bits, the earliest as the highest of its label.

extern const BITS: u32;
extern fn word(row: u32, index: u32) -> u32;
extern fn point(label: u32) -> vec2f;

fn label(row: u32, index: u32) -> u32 {
  let first = index * BITS;
  if (32u % BITS == 0u) {
    // Setting the bits that the division drops shows the compiler that neighbours read the same word.
    return (word(row, (index | (32u / BITS - 1u)) / (32u / BITS)) << (first % 32u)) >> (32u - BITS);
  }
  return straddle(word(row, first / 32u), word(row, (first + BITS - 1u) / 32u), first % 32u) >> (32u - BITS);
}

fn mapped(row: u32, index: u32) -> vec2f {
  return point(label(row, index));
}
