// How many samples of a frame count: BLOCK, and in the last of a recording's FRAMES only LAST.

extern const BLOCK, LAST, FRAMES: u32;

fn counted(frame: u32) -> u32 {
  return select(BLOCK, LAST, batch.firstFrame.x + frame + 1u == FRAMES);
}
