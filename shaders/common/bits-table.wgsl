// The same ROWS rows of bits over and over, from a table, [row][quad].

extern const ROWS, QUADS: u32;
extern var table: array<vec4u>;

fn quad(row: u32, index: u32) -> vec4u {
  return table[row % ROWS * QUADS + min(index, QUADS - 1u)];
}
