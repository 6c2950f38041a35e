// Rotates each subcarrier by the quarter turns of the row's pattern. Each row of data comes COPIES times.
// Expects the functions rotated, data, patternAt; the constant COPIES.

fn load(row: u32, index: u32) -> vec2f {
  return rotated(data(row / COPIES, index), patternAt(row, index));
}
