// The candidate that a row tries at one of the BREADTH places of its present round.

fn candidateOf(trial: u32) -> u32 {
  let state = states[trial / BREADTH];
  return propose(state.x, state.z, trial % BREADTH);
}
