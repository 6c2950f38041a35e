// The set of counters that a row adds to. Where a frame's ROWS rows are not independent, frames take the sets 1 to
// GROUPS in turn. Otherwise every row takes set 0.

extern const ROWS, GROUPS: u32;
extern const GROUPED: bool;

fn setOf(row: u32) -> u32 {
  return select(0u, 1u + (batch.firstFrame.x + row / ROWS) % GROUPS, GROUPED);
}
