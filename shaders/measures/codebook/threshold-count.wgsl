// Counts the words under both limits, and flags for the host those that f32 cannot decide.
//   thresholds: the uniforms of problem.ts.

extern const FRAME_WORDS, PASSED: u32;
extern alias PartialWord, Survivors;
extern var thresholds;
extern fn pruneByPicr(survivors: ptr<function, Survivors>, partial: PartialWord, limit: f32) -> bool;
extern fn pruneByPar(survivors: ptr<function, Survivors>, partial: PartialWord, limit: f32) -> bool;
extern fn count(counter: u32, amount: u32);
extern fn flagSuffix(partial: PartialWord, suffix: u32);
extern fn takeSuffix(suffixes: ptr<function, vec2u>) -> u32;

fn visit(partial: PartialWord) {
  let suffixes = reverseBits(vec2u(leadingOnes(i32(FRAME_WORDS)), leadingOnes(i32(FRAME_WORDS) - 32)));
  var survivors = Survivors(suffixes, suffixes);
  if (!pruneByPicr(&survivors, partial, thresholds.picr) || !pruneByPar(&survivors, partial, thresholds.par)) {
    return;
  }

  let passed = select(survivors.surely, vec2u(), thresholds.wantsEveryWord != 0u);
  if (any(passed != vec2u())) {
    count(PASSED, (countOneBits(passed.x) + countOneBits(passed.y)) * partial.weight);
  }
  for (var open = survivors.maybe & ~passed; any(open != vec2u());) {
    flagSuffix(partial, takeSuffix(&open));
  }
}
