// Visits each stem of a frame. Where an invocation takes several, the probes first work out what those have in common.

fn run(workgroup: u32, local: u32) {
  if (workgroup >= batch.frames) {
    return;
  }
  let frame = frameOf(workgroup);
  if (local == 0u) {
    count(SETTLED, frame.weight * FRAME_WORDS);
  }
  sharePar(frame);
  sharePicr(frame);
  for (var lane = local; lane * LEAVES < FRAME_WORDS; lane += WORKGROUP_SIZE) {
    visit(Stem(frame.weight, frame.first + vec2u(lane * LEAVES, 0u), frame.digits, lane));
  }
}
