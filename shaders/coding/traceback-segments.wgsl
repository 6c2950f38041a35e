// Traceback over the whole frame in SEGMENTS side by side, for when frames are too few to fill a GPU. It decides exactly
// as traceback.wgsl does. `ends` is [row][segment], with the state after a segment's last step in the high half, and the
// state before its first step in the low half.

extern const LEAD, SEGMENT_STEPS, STEPS, STATES, DATA_BITS, DATA_WORDS, ROWS, SEGMENTS, RUN_IN: u32;
extern var decoded, ends: array<u32>;
extern fn stepBack(row: u32, step: u32, state: u32) -> u32;
extern fn startState(row: u32, step: u32) -> u32;

fn lastStep(segment: u32) -> u32 {
  return min(LEAD + (segment + 1u) * SEGMENT_STEPS, STEPS) - 1u;
}

// Writes the bits of a segment, from the state after its last step, and gives the state before its first.
fn trace(row: u32, segment: u32, lastState: u32) -> u32 {
  var state = lastState;
  var bits = 0u;
  for (var after = lastStep(segment) + 1u - LEAD; after > segment * SEGMENT_STEPS; after--) {
    let position = after - 1u;
    bits = (bits >> 1u) | select(0u, 0x80000000u, state >= STATES / 2u);
    if (position % 32u == 0u && position < DATA_BITS) {
      decoded[row * DATA_WORDS + position / 32u] = bits;
    }
    state = stepBack(row, LEAD + position, state);
  }
  return state;
}

// An invocation takes a segment. It starts RUN_IN steps later from state 0, since survivors soon merge.
// Neighbouring invocations take neighbouring rows, whose survivors lie side by side.
fn guess(slot: u32, column: u32) {
  let rows = batch.frames * ROWS;
  let row = (slot * SEGMENTS + column) % rows;
  let segment = (slot * SEGMENTS + column) / rows;
  let start = min(lastStep(segment) + RUN_IN, STEPS - 1u);
  var state = select(0u, startState(row, STEPS - 1u), start == STEPS - 1u);
  for (var step = start; step > lastStep(segment); step--) {
    state = stepBack(row, step, state);
  }
  ends[row * SEGMENTS + segment] = (state << 16u) | trace(row, segment, state);
}

// An invocation takes a row, and traces again any segment that does not join the one after it.
fn check(row: u32, column: u32) {
  var state = startState(row, STEPS - 1u);
  for (var left = SEGMENTS; left > 0u; left--) {
    let guessed = ends[row * SEGMENTS + left - 1u];
    if ((guessed >> 16u) == state) {
      state = guessed & 0xffffu;
    } else {
      state = trace(row, left - 1u, state);
    }
  }
}
