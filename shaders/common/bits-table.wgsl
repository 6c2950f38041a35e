// The same ROWS rows of bits over and over, from a table, [row][quad].
// Expects the buffer table; the constants ROWS, QUADS.

fn quad(row: u32, index: u32) -> vec4u {
  return table[row % ROWS * QUADS + min(index, QUADS - 1u)];
}
