// Each point on COPIES neighbouring subcarriers, the last copy times LAST_SIGN.

fn load(row: u32, index: u32) -> vec2f {
  return input(row, index / COPIES) * select(1.0, LAST_SIGN, index % COPIES == COPIES - 1u);
}
