// The LLR of one output of a step, or 0 if it was punctured. PATTERN has a bit for each output of a period.
// Steps past the end repeat the last step.

extern const STEPS, WORD_STEPS, PERIOD, PATTERN, OUTPUTS, WORDS: u32;
extern fn llr(row: u32, index: u32) -> f32;

fn outputLlr(row: u32, anyStep: u32, output: u32) -> f32 {
  let step = min(anyStep, STEPS - 1u);
  let before = step % WORD_STEPS / PERIOD * countOneBits(PATTERN);
  let slot = 1u << (step % PERIOD * OUTPUTS + output);
  if ((PATTERN & slot) == 0u) {
    return 0.0;
  }
  return llr(row * WORDS + step / WORD_STEPS, before + countOneBits(PATTERN & (slot - 1u)));
}
