// All iterations of a turbo decoder. Each half is BCJR over one constituent code, of the upper decoder and the lower in turn.
// A team of LANES has one frame, and takes the steps of recursions.wgsl.
// `systematics` and `parities` have the channel's LLRs, four steps to an element. `priors` has each decoder's a priori LLRs,
// which the other decoder writes to the steps in `destinations`, [decoder][vector]. Only the upper decoder reads the
// systematic LLRs. It adds them to its extrinsic LLRs, so that they need no permuting.
// Forward metrics are kept only at the start of each WINDOW of steps, and worked out again on the way back, since
// memory costs more than additions. Few frames fit in memory, too few to hide its latency, so a GPU reads AHEAD, one window.
// `parameter` has the factor on extrinsic LLRs, and the one into the last iteration. `decisions` lie [row][iteration][word].

extern const LANES, WINDOW, STEPS, AHEAD, WINDOWS, ITERATIONS, DECISION_WORDS, TEAMS, ROWS: u32;
extern var seat: vec3u;
extern var systematics, parities: array<vec4f>;
extern var priors: array<f32>;
extern var destinations: array<vec4u>;
extern var decisions: array<u32>;
extern alias Metrics;
extern fn forward(metrics: Metrics, llrs: vec2f) -> Metrics;
extern fn backward(metrics: ptr<function, Metrics>, before: Metrics, llrs: vec2f) -> f32;
extern fn normalised(metrics: Metrics) -> Metrics;
extern fn inStateZero() -> Metrics;
extern fn address(row: u32, index: u32, length: u32) -> u32;
extern fn parityAddress(row: u32, decoder: u32, vector: u32) -> u32;
extern fn priorAddress(row: u32, decoder: u32, step: u32) -> u32;
extern fn keepCheckpoint(row: u32, window: u32, lane: u32, metrics: Metrics);
extern fn parameter(index: u32) -> f32;
extern fn checkpoint(row: u32, window: u32, lane: u32) -> Metrics;

const MOST = 1e18;

var<private> live: bool;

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

// A step's LLRs: (a priori + systematic, parity).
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
