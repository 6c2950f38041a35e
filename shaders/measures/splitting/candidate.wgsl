// One random input of the link, from the members' candidates, [member][quad]. It has ROWS rows of QUADS, from quad FIRST on.

extern const ROWS, ALL_QUADS, FIRST, QUADS: u32;
extern var candidates: array<vec4u>;

fn quad(row: u32, index: u32) -> vec4u {
  return candidates[row / ROWS * ALL_QUADS + FIRST + row % ROWS * QUADS + min(index, QUADS - 1u)];
}
