// Spreads a row over a longer one. `origins` names the element that each place takes, or LENGTH for a zero.

fn load(row: u32, index: u32) -> vec2f {
  let origin = origins[index];
  return select(vec2f(), input(row, min(origin, LENGTH - 1u)), origin < LENGTH);
}
