// Counts the power of every sample in a histogram in workgroup memory, which has the WINDOW bins from FIRST_BIN, and adds
// that to the tally at the end. Frames take GROUPS histograms in turn, so a workgroup has FRAMES frames that lie GROUPS
// apart. Of a long frame it has one of PIECES pieces.
// Expects the functions binOf, ratioOf, load, count; the buffer batch; the constants ROWS, LENGTH, PIECES, WINDOW,
// GROUPS, FRAMES, BINS, LANES, FIRST_BIN.

const SAMPLES = ROWS * LENGTH;
const PIECE = (SAMPLES + PIECES - 1u) / PIECES;

var<workgroup> counts: array<atomic<u32>, WINDOW>;

fn run(workgroup: u32, lane: u32) {
  let piece = workgroup % PIECES;
  let firstFrame = workgroup / (PIECES * GROUPS) * (GROUPS * FRAMES) + workgroup / PIECES % GROUPS;
  let firstCounter = (batch.firstFrame.x + firstFrame) % GROUPS * BINS;
  for (var i = lane; i < FRAMES * PIECE; i += LANES) {
    let frame = firstFrame + i / PIECE * GROUPS;
    let place = piece * PIECE + i % PIECE;
    if (frame < batch.frames && place < SAMPLES) {
      let row = frame * ROWS + place / LENGTH;
      let bin = binOf(ratioOf(row, load(row, place % LENGTH)));
      if (bin - FIRST_BIN < WINDOW) {
        atomicAdd(&counts[bin - FIRST_BIN], 1u);
      } else {
        count(firstCounter + bin, 1u);
      }
    }
  }
  workgroupBarrier();
  for (var bin = lane; bin < WINDOW; bin += LANES) {
    let amount = atomicLoad(&counts[bin]);
    if (amount > 0u) {
      count(firstCounter + FIRST_BIN + bin, amount);
    }
  }
}
