// Hard decisions, as LLRs of ±1. Sums of these are exact, so ties are real ones.

extern fn soft(row: u32, index: u32) -> f32;

fn llr(row: u32, index: u32) -> f32 {
  return select(1.0, -1.0, soft(row, index) < 0.0);
}
