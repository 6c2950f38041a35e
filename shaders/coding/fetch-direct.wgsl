// On a CPU each invocation reads its own LLRs as it needs them.

extern fn outputLlr(row: u32, anyStep: u32, output: u32) -> f32;

fn fetch(firstRow: u32, local: u32, step: u32) {}

fn fetched(row: u32, team: u32, step: u32, output: u32) -> f32 {
  return outputLlr(row, step, output);
}
