// Survivor choices lie [workgroup][word][team][lane], so that neighbouring invocations write neighbouring words.
// The last workgroup may have fewer teams.

extern const TEAMS, ROWS, LANE_WORDS, LANES, OWNED, STATES, STEPS, BEST_STEPS, FIRST_BEST: u32;
extern const KNOWN_END: bool;
extern var survivors, bestStates: array<u32>;

fn survivorAddress(row: u32, lane: u32, word: u32) -> u32 {
  let firstRow = row - row % TEAMS;
  let teams = min(TEAMS, batch.frames * ROWS - firstRow);
  return (firstRow * LANE_WORDS + word * teams + row % TEAMS) * LANES + lane;
}

// The state before a step, on the survivor that is in `state` after it.
fn stepBack(row: u32, step: u32, state: u32) -> u32 {
  let position = step * OWNED + state % OWNED;
  var word: u32;
  if (STATES <= 64u && LANES == 1u) {
    // Addresses that do not depend on the state let the reads of several steps overlap.
    let first = step * OWNED / 32u;
    word = select(survivors[survivorAddress(row, 0u, first)], survivors[survivorAddress(row, 0u, first + STATES / 64u)], state >= 32u);
  } else {
    word = survivors[survivorAddress(row, state / OWNED, position / 32u)];
  }
  return (2u * state + ((word >> (position % 32u)) & 1u)) % STATES;
}

// Where a traceback from after a step starts: the likeliest state, or state 0 at the end of a tail.
fn startState(row: u32, step: u32) -> u32 {
  if (KNOWN_END && step == STEPS - 1u) {
    return 0u;
  }
  return bestStates[row * BEST_STEPS + step - FIRST_BEST];
}
