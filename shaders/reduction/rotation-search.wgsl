// The search for the rotation of a symbol's subcarriers that has the lowest peak. Each round, a row tries BREADTH
// candidates, which go through the waveform as rows of their own. A state is (best candidate, its peak, the round).

fn start(row: u32, column: u32) {
  states[row] = vec4u(0u, bitcast<u32>(3e38f), 0u, 0u);
}

// A candidate must be lower by more than rounding, so that of equal ones the earliest stays on every adapter.
fn decide(row: u32, column: u32) {
  var state = states[row];
  for (var trial = row * BREADTH; trial < (row + 1u) * BREADTH; trial++) {
    let peak = powers(trial, 0u).x;
    state = select(state, vec4u(candidateOf(trial), bitcast<u32>(peak), state.zw), peak < LOWER * bitcast<f32>(state.y));
  }
  states[row] = state + vec4u(0u, 0u, 1u, 0u);
}
