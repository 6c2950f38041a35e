// Counts the power of every sample in a histogram in workgroup memory, which has the WINDOW bins from FIRST_BIN, and adds
// that to the tally at the end. Frames take GROUPS histograms in turn, so a workgroup has frames that lie GROUPS apart.

extern const WINDOW, ROWS, GROUPS, BINS, FIRST_BIN, LENGTH, PIECES, FRAMES, LANES: u32;
extern const OWN_MEAN: bool;
extern fn binOf(powerRatio: f32) -> u32;
extern fn count(counter: u32, amount: u32);
extern fn ratioOf(row: u32, value: vec2f) -> f32;
extern fn load(row: u32, index: u32) -> vec2f;

var<workgroup> counts: array<atomic<u32>, WINDOW>;

fn firstCounterOf(row: u32) -> u32 {
  return (batch.firstFrame.x + row / ROWS) % GROUPS * BINS;
}

fn gather(row: u32, powerRatio: f32) {
  let bin = binOf(powerRatio);
  if (bin - FIRST_BIN < WINDOW) {
    atomicAdd(&counts[bin - FIRST_BIN], 1u);
  } else {
    count(firstCounterOf(row) + bin, 1u);
  }
}

fn flush(row: u32, local: u32, invocations: u32) {
  workgroupBarrier();
  for (var bin = local; bin < WINDOW; bin += invocations) {
    let amount = atomicLoad(&counts[bin]);
    if (amount > 0u) {
      count(firstCounterOf(row) + FIRST_BIN + bin, amount);
    }
  }
}

// The sink of a transform, whose summary has the symbol's mean power.
fn consume(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f {
  gather(row, power(value) * select(1.0, 1.0 / summary.y, OWN_MEAN));
  return summary;
}

// A kernel for samples in a buffer. A workgroup of LANES has FRAMES frames, or of a long frame one of PIECES pieces.
//   load(row, index): a sample, in rows of LENGTH.
fn run(workgroup: u32, lane: u32) {
  const SAMPLES = ROWS * LENGTH;
  const PIECE = (SAMPLES + PIECES - 1u) / PIECES;
  let piece = workgroup % PIECES;
  let firstFrame = workgroup / (PIECES * GROUPS) * (GROUPS * FRAMES) + workgroup / PIECES % GROUPS;
  for (var i = lane; i < FRAMES * PIECE; i += LANES) {
    let frame = firstFrame + i / PIECE * GROUPS;
    let position = piece * PIECE + i % PIECE;
    if (frame < batch.frames && position < SAMPLES) {
      let row = frame * ROWS + position / LENGTH;
      gather(row, ratioOf(row, load(row, position % LENGTH)));
    }
  }
  flush(firstFrame * ROWS, lane, LANES);
}
