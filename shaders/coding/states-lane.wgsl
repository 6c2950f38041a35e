// One invocation has every state, so metrics never leave its registers.

extern const STATES: u32;

var<private> previous: array<f32, STATES>;
var<private> best: u32;

fn publish(metrics: array<f32, STATES>, team: u32, lane: u32, step: u32) {
  previous = metrics;
}

fn earlier(team: u32, step: u32, state: u32) -> f32 {
  return previous[state];
}

fn offerBestState(team: u32, lane: u32, state: u32, metric: f32) {
  best = state;
}

fn bestState(team: u32) -> u32 {
  return best;
}
