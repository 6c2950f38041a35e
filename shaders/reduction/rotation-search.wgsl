// The search of SLM and PTS for the rotation of a symbol's subcarriers that has the lowest peak. Each round, a row tries
// BREADTH candidates, which go through the waveform as rows of their own, the trials. SHARING rows in turn make one choice, by
// their highest peak, and SHARING_RECEIVED rows of the receiver's undo it.
//   states: for each row (best candidate, its peak, the round, its mean power), the powers as bits.

extern const BREADTH, SHARING, SHARING_RECEIVED: u32;
extern const LOWER: f32;
extern var states: array<vec4u>;
extern fn propose(best: u32, turn: u32, position: u32) -> u32;
extern fn powers(row: u32, index: u32) -> vec2f;

fn start(row: u32, column: u32) {
  states[row] = vec4u(0u, bitcast<u32>(3e38f), 0u, 0u);
}

fn candidateOf(trial: u32) -> u32 {
  let state = states[trial / BREADTH];
  return propose(state.x, state.z, trial % BREADTH);
}

// A trial has lost as soon as a sample passes the best peak of the rounds before.
fn ceilingOf(trial: u32) -> f32 {
  return bitcast<f32>(states[trial / BREADTH].y);
}

// A candidate must be lower by more than rounding, so that a tie goes to the earliest on every adapter.
fn decide(row: u32, column: u32) {
  let before = states[row];
  var state = before;
  for (var position = 0u; position < BREADTH; position++) {
    var highest = vec2f();
    for (var other = row - row % SHARING; other < row - row % SHARING + SHARING; other++) {
      highest = max(highest, powers(other * BREADTH + position, 0u));
    }
    let own = bitcast<vec2u>(highest);
    let lower = bitcast<f32>(own.x) < LOWER * bitcast<f32>(state.y);
    state = select(state, vec4u(propose(before.x, before.z, position), own.x, before.z, own.y), lower);
  }
  states[row] = state + vec4u(0u, 0u, 1u, 0u);
}

fn winnerOf(row: u32) -> u32 {
  return states[row].x;
}

fn winnerOfReceived(row: u32) -> u32 {
  return states[row / SHARING_RECEIVED * SHARING].x;
}

fn winnerPowers(row: u32, index: u32) -> vec2f {
  return bitcast<vec2f>(states[row].yw);
}
