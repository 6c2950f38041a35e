// One random input of the link, from the members' candidates, [member][vector]. It has ROWS rows of VECTORS, from vector FIRST on.

extern const ROWS, ALL_VECTORS, FIRST, VECTORS: u32;
extern var candidates: array<vec4u>;

fn vector(row: u32, index: u32) -> vec4u {
  return candidates[row / ROWS * ALL_VECTORS + FIRST + row % ROWS * VECTORS + min(index, VECTORS - 1u)];
}
