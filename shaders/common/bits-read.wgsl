// Reads what bits-stored.wgsl wrote.

fn word(row: u32, index: u32) -> u32 {
  return words[4u * QUADS * row + index];
}
