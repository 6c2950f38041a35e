// Keeps the subcarriers that the row's pattern marks. Each row of data comes COPIES times.

extern const COPIES: u32;
extern fn data(row: u32, index: u32) -> vec2f;
extern fn patternAt(row: u32, index: u32) -> u32;

fn load(row: u32, index: u32) -> vec2f {
  return select(vec2f(), data(row / COPIES, index), patternAt(row, index) != 0u);
}
