// Counts the words under both limits, and refers to the host those that f32 cannot settle.
// `guide` has the limit of the PICR, that of the PAR, and whether the host wants every word that may pass.

fn visit(stem: Stem) {
  let leaves = reverseBits(vec2u(leadingOnes(i32(FRAME_WORDS)), leadingOnes(i32(FRAME_WORDS) - 32)));
  var survivors = Survivors(leaves, leaves);
  if (!siftPicr(&survivors, stem, guide[0]) || !siftPar(&survivors, stem, guide[1])) {
    return;
  }

  let passed = select(survivors.surely, vec2u(), guide[2] > 0.0);
  if (any(passed != vec2u())) {
    count(PASSED, (countOneBits(passed.x) + countOneBits(passed.y)) * stem.weight);
  }
  for (var open = survivors.maybe & ~passed; any(open != vec2u());) {
    referLeaf(stem, takeLeaf(&open));
  }
}
