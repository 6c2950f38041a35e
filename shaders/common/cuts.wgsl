// Which of a batch's tallies a frame adds to: the number of cuts that it lies at or past.

extern const VECTORS: u32;

fn tallyOf(frame: u32) -> u32 {
  var passed = vec4u();
  @unroll for (var i = 0u; i < VECTORS; i++) {
    passed += vec4u(vec4u(frame) >= batch.cuts[i]);
  }
  return dot(passed, vec4u(1u));
}
