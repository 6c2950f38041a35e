// Rows are [row][subblock], and each takes the pattern that marks its subblock.

extern const SUBBLOCKS: u32;

fn patternOf(row: u32) -> u32 {
  return row % SUBBLOCKS;
}
