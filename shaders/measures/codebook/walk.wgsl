// Visits each partial word of a frame. Where an invocation takes several, the projections first work out what those have in common.

extern const SEARCHED, FRAME_WORDS, SUFFIXES, WORKGROUP_SIZE: u32;
extern alias PartialWord;
extern fn frameOf(workgroup: u32) -> PartialWord;
extern fn count(counter: u32, amount: u32);
extern fn sharePar(frame: PartialWord);
extern fn sharePicr(frame: PartialWord);
extern fn visit(partial: PartialWord);

fn run(workgroup: u32, local: u32) {
  if (workgroup >= batch.frames) {
    return;
  }
  let frame = frameOf(workgroup);
  if (local == 0u) {
    count(SEARCHED, frame.weight * FRAME_WORDS);
  }
  sharePar(frame);
  sharePicr(frame);
  for (var lane = local; lane * SUFFIXES < FRAME_WORDS; lane += WORKGROUP_SIZE) {
    visit(PartialWord(frame.weight, frame.first + vec2u(lane * SUFFIXES, 0u), frame.digits, lane));
  }
}
