// Rows are [row][subblock], and each takes the pattern that marks its subblock.
// Expects the constant SUBBLOCKS.

fn patternOf(row: u32) -> u32 {
  return row % SUBBLOCKS;
}
