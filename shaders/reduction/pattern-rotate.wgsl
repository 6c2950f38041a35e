// Rotates each subcarrier by the quarter turns of the row's pattern. Each row of data comes COPIES times.

extern const COPIES: u32;
extern fn data(row: u32, index: u32) -> vec2f;
extern fn patternAt(row: u32, index: u32) -> u32;

fn load(row: u32, index: u32) -> vec2f {
  return rotated(data(row / COPIES, index), patternAt(row, index));
}
