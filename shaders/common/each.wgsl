// An invocation visits one column of one row. Rows are numbered through the batch, ROWS to a frame.

fn run(workgroup: u32, local: u32) {
  let index = workgroup * WORKGROUP_SIZE + local;
  if (index < batch.frames * (ROWS * COLUMNS)) {
    visit(index / COLUMNS, index % COLUMNS);
  }
}
