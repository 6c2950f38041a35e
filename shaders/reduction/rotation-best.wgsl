// The candidate that won a row's search.

fn candidateOf(row: u32) -> u32 {
  return states[row].x;
}
