// The same ROWS rows of bits over and over, from a table, [row][vector].

extern const ROWS, VECTORS: u32;
extern var table: array<vec4u>;

fn vector(row: u32, index: u32) -> vec4u {
  return table[row % ROWS * VECTORS + min(index, VECTORS - 1u)];
}
