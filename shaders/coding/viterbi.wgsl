// Add-compare-select. An invocation owns OWNED consecutive states of one frame, and LANES invocations have them all.
// A metric is the sum of the LLRs of a path's ones, so less is likelier. Into state s lead the registers 2s and
// 2s + 1, from the states that they equal modulo STATES; a tie goes to the first.

extern const CHOICE_WORDS, OWNED, OUTPUTS, DISTINCT, STATES, FIRST_BEST, STEPS, BEST_STEPS, ROWS, TEAMS, LANES: u32;
extern const GENERATORS, LABELS, BRANCHES: array<u32>;
extern const KNOWN_START, TRACES_BACK: bool;
extern var bestStates, survivors: array<u32>;
extern fn fetched(row: u32, team: u32, step: u32, output: u32) -> f32;
extern fn offerBestState(team: u32, lane: u32, state: u32, metric: f32);
extern fn publish(metrics: array<f32>, team: u32, lane: u32, step: u32);
extern fn earlier(team: u32, step: u32, state: u32) -> f32;
extern fn bestState(team: u32) -> u32;
extern fn survivorAddress(row: u32, lane: u32, word: u32) -> u32;
extern fn fetch(firstRow: u32, local: u32, step: u32);
extern fn traceBack(row: u32, column: u32);

const UNREACHED = 1e30;

alias Choices = array<u32, CHOICE_WORDS>;

var<private> metrics: array<f32, OWNED>;
// A lane's choices run on as one stream of bits, OWNED to a step. `pending` has the bits of the unfinished word.
var<private> pending: u32;
var<private> live: bool;

fn stepLlrs(row: u32, team: u32, step: u32) -> array<f32, OUTPUTS> {
  var llrs: array<f32, OUTPUTS>;
  @unroll for (var j = 0u; j < OUTPUTS; j++) {
    llrs[j] = fetched(row, team, step, j);
  }
  return llrs;
}

// The cost of each distinct label among lane 0's branches. The code is linear, so another lane's labels are the
// same ones with some outputs inverted.
fn branchCosts(llrs: array<f32, OUTPUTS>, lane: u32, offset: f32) -> array<f32, DISTINCT> {
  var base = offset;
  var terms = llrs;
  @unroll for (var j = 0u; j < OUTPUTS; j++) {
    let inverted = (countOneBits((2u * OWNED * lane) & GENERATORS[j]) & 1u) != 0u;
    base += select(0.0, llrs[j], inverted);
    terms[j] = select(llrs[j], -llrs[j], inverted);
  }
  var costs: array<f32, DISTINCT>;
  @unroll for (var d = 0u; d < DISTINCT; d++) {
    costs[d] = base;
    @unroll for (var j = 0u; j < OUTPUTS; j++) {
      if ((LABELS[d] & (1u << j)) != 0u) {
        costs[d] += terms[j];
      }
    }
  }
  return costs;
}

// The lane's likeliest state, the lowest of equals, goes to `offerBestState`.
fn offerLaneBest(team: u32, lane: u32) {
  var best = 0u;
  var least = metrics[0];
  @unroll for (var i = 1u; i < OWNED; i++) {
    best = select(best, i, metrics[i] < least);
    least = select(least, metrics[i], metrics[i] < least);
  }
  offerBestState(team, lane, lane * OWNED + best, least);
}

// Takes the metrics through a step, and gives a bit for each state: whether its second branch won.
fn advance(row: u32, team: u32, lane: u32, step: u32, llrs: array<f32, OUTPUTS>) -> Choices {
  publish(metrics, team, lane, step);
  // Metrics are kept relative to state 0, so that a long frame loses no precision.
  let costs = branchCosts(llrs, lane, -earlier(team, step, 0u));
  var choices: Choices;
  @unroll for (var back = 0u; back < OWNED; back++) {
    const i = OWNED - 1u - back;
    let origin = 2u * (lane * OWNED + i) % STATES;
    let even = earlier(team, step, origin) + costs[BRANCHES[2u * i]];
    let odd = earlier(team, step, origin + 1u) + costs[BRANCHES[2u * i + 1u]];
    metrics[i] = min(even, odd);
    // A GPU shifts the sign of a difference into a word in fewer steps than it takes to compare and select.
    choices[i / 32u] = (choices[i / 32u] << 1u) | (bitcast<u32>(odd - even) >> 31u);
  }
  if (FIRST_BEST < STEPS && step >= FIRST_BEST && step < STEPS) {
    offerLaneBest(team, lane);
    if (live && lane == 0u) {
      bestStates[row * BEST_STEPS + step - FIRST_BEST] = bestState(team);
    }
  }
  return choices;
}

fn keep(row: u32, lane: u32, step: u32, choices: Choices) {
  let position = step * OWNED;
  pending = select(pending, 0u, position % 32u == 0u) | (choices[0] << (position % 32u));
  if (live && step < STEPS && ((position + OWNED) % 32u == 0u || step + 1u == STEPS)) {
    @unroll for (var w = 0u; w < CHOICE_WORDS; w++) {
      survivors[survivorAddress(row, lane, position / 32u + w)] = select(choices[w], pending, w == 0u);
    }
  }
}

fn run(workgroup: u32, local: u32) {
  let rows = batch.frames * ROWS;
  if (workgroup * TEAMS >= rows) {
    return;
  }
  let team = local / LANES;
  let lane = select(local % LANES, 0u, LANES == 1u);
  // A team past the end repeats the last row for the sake of the barriers, and writes nothing.
  let row = min(workgroup * TEAMS + team, rows - 1u);
  live = row == workgroup * TEAMS + team;

  @unroll for (var i = 0u; i < OWNED; i++) {
    metrics[i] = select(0.0, UNREACHED, KNOWN_START && lane + i > 0u);
  }
  // A pass takes two steps, so that the second can write over the metrics that the first has read. All its memory
  // accesses come first, since a CPU's compiler spills whatever is alive across one. Steps outside the frame are dropped.
  var choices: array<Choices, 2>;
  for (var step = 0u; step < STEPS + 2u; step += 2u) {
    keep(row, lane, step - 2u, choices[0]);
    keep(row, lane, step - 1u, choices[1]);
    fetch(workgroup * TEAMS, local, step);
    let first = stepLlrs(row, team, step);
    let second = stepLlrs(row, team, step + 1u);
    choices[0] = advance(row, team, lane, step, first);
    choices[1] = advance(row, team, lane, step + 1u, second);
  }
  if (TRACES_BACK) {
    if (LANES > 1u) {
      storageBarrier();
    }
    if (live && lane == 0u) {
      traceBack(row, 0u);
    }
  }
}
