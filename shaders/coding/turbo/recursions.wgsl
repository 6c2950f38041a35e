// The steps of BCJR over a constituent code, whose generators are FEEDBACK and FORWARD. Metrics are costs, −ln P, as in viterbi.wgsl.
// An invocation owns OWNED consecutive states, and is one of a team of LANES that has them all.

extern const OWNED, LANES, FEEDBACK, FORWARD, STATES: u32;
extern fn publish(metrics: array<f32, STATES>, team: u32, lane: u32, step: u32);
extern fn earlier(team: u32, step: u32, state: u32) -> f32;
extern fn maxStar(a: f32, b: f32) -> f32;
extern fn pooled(costs: vec2f, team: u32, lane: u32) -> vec2f;

const UNREACHED = 1e30;

alias Metrics = array<f32, OWNED>;

// The lane, its team, and a count of the exchanges so far.
var<private> seat: vec3u;

fn share(metrics: Metrics) {
  seat.z++;
  publish(metrics, seat.y, seat.x, seat.z);
}

fn metricOf(state: u32) -> f32 {
  return earlier(seat.y, seat.z, state);
}

fn ownState(i: u32) -> u32 {
  return select(seat.x * OWNED, 0u, LANES == 1u) + i;
}

fn sends(branch: u32, generator: u32) -> bool {
  return (countOneBits(branch & generator) & 1u) != 0u;
}

// A metric after a branch, whose cost is the sum of the LLRs of its ones.
fn along(metric: f32, branch: u32, llrs: vec2f) -> f32 {
  let withParity = metric + select(llrs.y, llrs.x + llrs.y, sends(branch, FEEDBACK));
  return select(select(metric, metric + llrs.x, sends(branch, FEEDBACK)), withParity, sends(branch, FORWARD));
}

fn forward(metrics: Metrics, llrs: vec2f) -> Metrics {
  share(metrics);
  var next: Metrics;
  @unroll for (var i = 0u; i < OWNED; i++) {
    let even = 2u * ownState(i);
    next[i] = maxStar(along(metricOf(even % STATES), even, llrs), along(metricOf(even % STATES + 1u), even + 1u, llrs));
  }
  return next;
}

// Takes the backward metrics through a step, and gives the LLR of its systematic bit.
fn backward(metrics: ptr<function, Metrics>, before: Metrics, llrs: vec2f) -> f32 {
  share(*metrics);
  var costs = vec2f();
  @unroll for (var i = 0u; i < OWNED; i++) {
    let state = ownState(i);
    let low = along(metricOf(state / 2u), state, llrs);
    let high = along(metricOf((state + STATES) / 2u), state + STATES, llrs);
    metrics[i] = maxStar(low, high);
    let paths = before[i] + select(vec2f(low, high), vec2f(high, low), sends(state, FEEDBACK));
    costs = select(vec2f(maxStar(costs.x, paths.x), maxStar(costs.y, paths.y)), paths, i == 0u);
  }
  let total = pooled(costs, seat.y, seat.x);
  return total.y - total.x;
}

// The metrics relative to state 0, so that a long frame loses no precision.
fn normalised(metrics: Metrics) -> Metrics {
  share(metrics);
  var relative: Metrics;
  @unroll for (var i = 0u; i < OWNED; i++) {
    relative[i] = metrics[i] - metricOf(0u);
  }
  return relative;
}

fn inStateZero() -> Metrics {
  var metrics: Metrics;
  @unroll for (var i = 0u; i < OWNED; i++) {
    metrics[i] = select(0.0, UNREACHED, ownState(i) > 0u);
  }
  return metrics;
}
