// Puts each sample through a law. `powers` has the peak and the mean power of its symbol.

fn load(row: u32, index: u32) -> vec2f {
  let levels = sqrt(powers(row, 0u));
  return law(input(row, index), levels.x, levels.y);
}
