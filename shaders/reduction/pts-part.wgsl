// Keeps the subcarriers that the row's pattern marks. Each row of data comes COPIES times.
// Expects the functions data, patternAt; the constant COPIES.

fn load(row: u32, index: u32) -> vec2f {
  return select(vec2f(), data(row / COPIES, index), patternAt(row, index) != 0u);
}
