// Adds up what a block reports of each row.

fn visit(row: u32, column: u32) {
  accumulate(row / ROWS, QUANTITY, load(row, 0u).x);
}
