// All iterations of a turbo decoder. Each half is BCJR over one constituent code, of the upper decoder and the lower in turn.
// An invocation owns OWNED consecutive states of one frame. Metrics are costs, −ln P, as in viterbi.wgsl.
// `systematics` and `parities` have the channel's LLRs, four steps to an element. `priors` has for each decoder what the other
// says of each bit, which it writes to the steps in `destinations`, [decoder][vector]. Only the upper decoder reads the
// systematic LLRs. It passes them on with its own findings, so that they need no permuting.
// Forward metrics are kept only at the start of each WINDOW of steps, and worked out again on the way back, since
// memory is dearer than additions. Few frames fit in memory, too few to hide its latency, so a GPU reads AHEAD, one window.
// `parameter` has the factor on extrinsic LLRs, and the one into the last iteration. `decisions` lie [row][iteration][word].

extern const OWNED, LANES, FEEDBACK, FORWARD, STATES, WINDOW, STEPS, AHEAD, WINDOWS, ITERATIONS, DECISION_WORDS, TEAMS,
  ROWS: u32;
extern var systematics, parities: array<vec4f>;
extern var priors: array<f32>;
extern var destinations: array<vec4u>;
extern var decisions: array<u32>;
extern fn publish(metrics: array<f32, STATES>, team: u32, lane: u32, step: u32);
extern fn earlier(team: u32, step: u32, state: u32) -> f32;
extern fn maxStar(a: f32, b: f32) -> f32;
extern fn pooled(costs: vec2f, team: u32, lane: u32) -> vec2f;
extern fn address(row: u32, index: u32, length: u32) -> u32;
extern fn parityAddress(row: u32, decoder: u32, vector: u32) -> u32;
extern fn priorAddress(row: u32, decoder: u32, step: u32) -> u32;
extern fn keepCheckpoint(row: u32, window: u32, lane: u32, metrics: array<f32, OWNED>);
extern fn parameter(index: u32) -> f32;
extern fn checkpoint(row: u32, window: u32, lane: u32) -> array<f32, OWNED>;

const UNREACHED = 1e30;
const MOST = 1e18;

alias Metrics = array<f32, OWNED>;

// The lane, its team, and a count of the exchanges so far.
var<private> seat: vec3u;
var<private> live: bool;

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

// Relative to state 0, so that a long frame loses no precision.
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

// For each step of a window: its prior, its parity LLR, and the systematic LLR that is passed on.
fn llrsOf(row: u32, decoder: u32, window: u32) -> array<vec3f, WINDOW> {
  var llrs: array<vec3f, WINDOW>;
  if (decoder == 0u) {
    @unroll for (var k = 0u; k < WINDOW; k++) {
      let four = systematics[address(row, window * (WINDOW / 4u) + k / 4u, STEPS / 4u)];
      llrs[k].z = four[k % 4u];
    }
  }
  @unroll for (var k = 0u; k < WINDOW; k++) {
    let four = parities[parityAddress(row, decoder, window * (WINDOW / 4u) + k / 4u)];
    llrs[k] = vec3f(priors[priorAddress(row, decoder, window * WINDOW + k)], four[k % 4u], llrs[k].z);
  }
  return llrs;
}

// All that is known of a step's bit, and its parity LLR.
fn branchLlrs(llrs: vec3f) -> vec2f {
  return vec2f(llrs.x + llrs.z, llrs.y);
}

fn forwardPass(row: u32, decoder: u32) {
  var alphas = inStateZero();
  var ahead: array<vec3f, WINDOW>;
  if (AHEAD > 0u) {
    ahead = llrsOf(row, decoder, 0u);
  }
  for (var window = 0u; window < WINDOWS; window++) {
    var llrs = ahead;
    alphas = normalised(alphas);
    if (live) {
      keepCheckpoint(row, window, seat.x, alphas);
    }
    ahead = llrsOf(row, decoder, min(window + AHEAD, WINDOWS - 1u));
    if (AHEAD == 0u) {
      llrs = ahead;
    }
    @unroll for (var k = 0u; k < WINDOW; k++) {
      alphas = forward(alphas, branchLlrs(llrs[k]));
    }
  }
}

fn backwardPass(row: u32, half: u32) {
  let decoder = half % 2u;
  let scale = parameter(u32(half + 3u == 2u * ITERATIONS));
  let writes = live && seat.x == 0u;
  var betas = inStateZero();
  var signs = 0u;
  var ahead: array<vec3f, WINDOW>;
  var alphasAhead: Metrics;
  if (AHEAD > 0u) {
    ahead = llrsOf(row, decoder, WINDOWS - 1u);
    alphasAhead = checkpoint(row, WINDOWS - 1u, seat.x);
  }
  for (var left = WINDOWS; left > 0u; left--) {
    let window = left - 1u;
    var llrs = ahead;
    var before: array<Metrics, WINDOW>;
    before[0] = alphasAhead;
    alphasAhead = checkpoint(row, max(window, AHEAD) - AHEAD, seat.x);
    ahead = llrsOf(row, decoder, max(window, AHEAD) - AHEAD);
    if (AHEAD == 0u) {
      llrs = ahead;
      before[0] = alphasAhead;
    }
    @unroll for (var k = 1u; k < WINDOW; k++) {
      before[k] = forward(before[k - 1u], branchLlrs(llrs[k - 1u]));
    }
    var findings: array<f32, WINDOW>;
    @unroll for (var back = 0u; back < WINDOW; back++) {
      const k = WINDOW - 1u - back;
      let own = branchLlrs(llrs[k]);
      let posterior = backward(&betas, before[k], own);
      findings[k] = clamp(llrs[k].z + scale * (posterior - own.x), -MOST, MOST);
      signs = (signs >> 1u) | select(0u, 0x80000000u, posterior < 0.0);
    }
    if (writes) {
      @unroll for (var k = 0u; k < WINDOW; k++) {
        let steps = destinations[decoder * (STEPS / 4u) + window * (WINDOW / 4u) + k / 4u];
        priors[priorAddress(row, 1u - decoder, steps[k % 4u])] = findings[k];
      }
      if (decoder == 1u && window * WINDOW % 32u == 0u) {
        decisions[(row * ITERATIONS + half / 2u) * DECISION_WORDS + window * WINDOW / 32u] = signs;
      }
    }
    betas = normalised(betas);
  }
}

fn run(workgroup: u32, local: u32) {
  if (workgroup * TEAMS >= batch.frames * ROWS) {
    return;
  }
  seat = vec3u(local % LANES, local / LANES, 0u);
  // A team past the end repeats the last row for the sake of the barriers, and writes nothing.
  let row = min(workgroup * TEAMS + seat.y, batch.frames * ROWS - 1u);
  live = row == workgroup * TEAMS + seat.y;
  for (var half = 0u; half < 2u * ITERATIONS; half++) {
    forwardPass(row, half % 2u);
    synchronise();
    backwardPass(row, half);
    synchronise();
  }
}

// Between one lane's writes to a buffer and the reads of its team's other lanes.
fn synchronise() {
  if (LANES > 1u) {
    storageBarrier();
  }
}
