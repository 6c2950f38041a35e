// An invocation visits one column of one row, in each of its TURNS. Rows are numbered through the batch.
// A private variable keeps its value from one visit to the next.

extern const TURNS, WORKGROUP_SIZE, COLUMNS: u32;
extern fn visit(row: u32, column: u32);

fn run(workgroup: u32, local: u32) {
  let end = min((workgroup + 1u) * (TURNS * WORKGROUP_SIZE), batch.frames * launch.rowsPerFrame * COLUMNS);
  for (var index = workgroup * (TURNS * WORKGROUP_SIZE) + local; index < end; index += WORKGROUP_SIZE) {
    visit(index / COLUMNS, index % COLUMNS);
  }
}
