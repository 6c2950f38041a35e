// The lanes of a team pass metrics through workgroup memory. Steps take two copies in turn, so one barrier a step
// is enough. A copy lies [state within its lane][team][lane], so that neighbours touch neighbouring words.

extern const STATES, TEAMS, LANES, OWNED: u32;

var<workgroup> previous: array<f32, 2u * STATES * TEAMS>;
var<workgroup> laneBestStates: array<u32, LANES * TEAMS>;
var<workgroup> laneBestMetrics: array<f32, LANES * TEAMS>;

fn address(team: u32, step: u32, state: u32) -> u32 {
  return ((step % 2u * OWNED + state % OWNED) * TEAMS + team) * LANES + state / OWNED;
}

fn publish(metrics: array<f32, OWNED>, team: u32, lane: u32, step: u32) {
  @unroll for (var i = 0u; i < OWNED; i++) {
    previous[address(team, step, lane * OWNED + i)] = metrics[i];
  }
  workgroupBarrier();
}

fn earlier(team: u32, step: u32, state: u32) -> f32 {
  return previous[address(team, step, state)];
}

fn offerBestState(team: u32, lane: u32, state: u32, metric: f32) {
  laneBestStates[team * LANES + lane] = state;
  laneBestMetrics[team * LANES + lane] = metric;
  workgroupBarrier();
}

fn bestState(team: u32) -> u32 {
  var best = team * LANES;
  for (var other = best + 1u; other < (team + 1u) * LANES; other++) {
    best = select(best, other, laneBestMetrics[other] < laneBestMetrics[best]);
  }
  return laneBestStates[best];
}
