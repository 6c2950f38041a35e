// The number that `count` bits of a row spell, for a count up to 32.

fn field(row: u32, start: u32, count: u32) -> u32 {
  let bits = straddle(word(row, start / 32u), word(row, (start + max(count, 1u) - 1u) / 32u), start % 32u);
  return select(bits >> ((32u - count) % 32u), 0u, count == 0u);
}
