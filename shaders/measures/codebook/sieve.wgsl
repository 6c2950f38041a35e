// Counts the words under both limits, and refers to the host those that f32 cannot settle.
// Expects: thresholds, the uniforms of problem.ts.

fn visit(stem: Stem) {
  let leaves = reverseBits(vec2u(leadingOnes(i32(FRAME_WORDS)), leadingOnes(i32(FRAME_WORDS) - 32)));
  var survivors = Survivors(leaves, leaves);
  if (!siftPicr(&survivors, stem, thresholds.picr) || !siftPar(&survivors, stem, thresholds.par)) {
    return;
  }

  let passed = select(survivors.surely, vec2u(), thresholds.wantsEveryWord != 0u);
  if (any(passed != vec2u())) {
    count(PASSED, (countOneBits(passed.x) + countOneBits(passed.y)) * stem.weight);
  }
  for (var open = survivors.maybe & ~passed; any(open != vec2u());) {
    referLeaf(stem, takeLeaf(&open));
  }
}
