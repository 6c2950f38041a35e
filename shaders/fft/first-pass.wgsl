// The first pass of an inverse transform of COUNT inputs to POINTS samples, and its transpose.
// The samples are BRANCHES polyphase branches: branch b has the times b, b + BRANCHES, …, and is a shorter transform
// of the inputs under a phase ramp. An invocation has one column of INPUTS: column, column + COLUMNS, …
//
// Stepping every input's ramp in every branch costs as much as the inputs outnumber RADIX. But in the branches of one
// round, round + ROUNDS·q, inputs that are HELD apart keep their ratio. So a round folds those once, and steps the sums.
//   load(row, index): a subcarrier.
//   dft: the RADIX-point DFT.
//   roots: exp(j2πk/POINTS).
//   steps: the rotation of each held value from one branch of a round to the next.
//   RAMPS_COLUMNS: whether the ramps include the column's own twiddle, or a later pass applies it.
//   twist(i, value): the exchange's factor on input i, which is the i-th power of one root.

extern const BRANCHES, ROUNDS, INPUTS, HELD, COLUMNS, COUNT, POINTS, FOLDS, RADIX: u32;
extern const UNROLLS_LOADS, MASKED, RAMPS_COLUMNS: bool;
extern var roots, steps: array<vec2f>;
extern fn load(row: u32, position: u32) -> vec2f;
extern fn twist(i: u32, value: vec2f) -> vec2f;
extern fn beginRound(round: u32, column: u32);
extern fn dft(x: array<vec2f>) -> array<vec2f>;

// A coarse step after this many fine ones keeps the chains of products short.
const FINE = 16u;
const BRANCHES_PER_ROUND = BRANCHES / ROUNDS;

var<private> inputs: array<vec2f, INPUTS>;
var<private> held: array<vec2f, HELD>;
// The transposes of `held` and of `inputs`. Whatever reads one leaves it 0 for the next sum.
var<private> sums: array<vec2f, HELD>;
var<private> outputs: array<vec2f, INPUTS>;

fn loadInputs(row: u32, column: u32) {
  @unroll(UNROLLS_LOADS) for (var i = 0u; i < INPUTS; i++) {
    let index = column + i * COLUMNS;
    let inside = COUNT % COLUMNS == 0u || (i + 1u) * COLUMNS <= COUNT;
    inputs[i] = select(vec2f(), load(row, select(min(index, COUNT - 1u), index, inside)), inside || index < COUNT);
  }
}

// With MASKED, only the inputs whose bits are set here take part.
var<private> inputMask: array<u32, (INPUTS + 31u) / 32u>;

fn inputAt(i: u32) -> vec2f {
  return select(vec2f(), inputs[i], !MASKED || (inputMask[i / 32u] & (1u << (i % 32u))) != 0u);
}

// The branch that comes after `done` others.
fn branchAt(done: u32) -> u32 {
  return done / BRANCHES_PER_ROUND + ROUNDS * (done % BRANCHES_PER_ROUND);
}

// The phase ramp of a branch on each held value, with the twist.
fn rampsOf(branch: u32, column: u32) -> array<vec2f, HELD> {
  let fine = twist(1u, roots[branch * COLUMNS % POINTS]);
  let coarse = roots[branch * (FINE * COLUMNS) % POINTS];
  var ramps: array<vec2f, HELD>;
  ramps[0] = roots[branch * select(0u, column, RAMPS_COLUMNS)];
  @unroll for (var i = 1u; i < HELD; i++) {
    ramps[i] = multiply(ramps[i - select(1u, FINE, i % FINE == 0u)], select(fine, coarse, i % FINE == 0u));
  }
  return ramps;
}

fn holdInputs() {
  @unroll for (var i = 0u; i < HELD; i++) {
    held[i] = twist(i, inputAt(i));
  }
}

fn foldInputs(round: u32, column: u32) {
  let ratio = roots[round * (HELD * COLUMNS) % POINTS];
  let ramps = rampsOf(round, column);
  @unroll for (var i = 0u; i < HELD; i++) {
    held[i] = inputAt(i + (INPUTS - 1u - i) / HELD * HELD);
    // Horner's rule, from the last input that folds onto this position.
    @unroll for (var fold = 1u; fold < FOLDS; fold++) {
      const LAST = (INPUTS - 1u - i) / HELD;
      held[i] = select(held[i], multiply(held[i], ratio) + inputAt(i + (LAST - min(fold, LAST)) * HELD), fold <= LAST);
    }
    held[i] = multiply(held[i], ramps[i]);
  }
}

// `beginRow` is holdInputs where there is one round, and `beginRound` is foldInputs where there are more.
fn firstPass(branch: u32, column: u32) -> array<vec2f, RADIX> {
  // The step comes before the use, so that a value and its successor are never both alive.
  if (BRANCHES == ROUNDS || branch < ROUNDS) {
    beginRound(branch, column);
  } else {
    @unroll for (var i = 0u; i < HELD; i++) {
      held[i] = multiply(held[i], steps[i]);
    }
  }
  var points: array<vec2f, RADIX>;
  @unroll for (var i = 0u; i < HELD; i++) {
    points[i % RADIX] = select(points[i % RADIX] + held[i], held[i], i < RADIX);
  }
  return dft(points);
}

// Adds a branch to `sums` by Horner's rule, which leaves them under the ramp of the round's last branch.
fn firstPassTransposed(branch: u32, column: u32, transformed: array<vec2f, RADIX>) {
  let points = dft(transformed);
  @unroll for (var i = 0u; i < HELD; i++) {
    sums[i] = multiply(sums[i], conjugate(steps[i])) + points[i % RADIX];
  }
  if (ROUNDS > 1u && branch >= BRANCHES - ROUNDS) {
    unfoldSums(branch, column);
  }
}

fn unfoldSums(lastBranch: u32, column: u32) {
  let ratio = roots[lastBranch * (HELD * COLUMNS) % POINTS];
  let ramps = rampsOf(lastBranch, column);
  @unroll for (var i = 0u; i < HELD; i++) {
    var term = multiply(sums[i], ramps[i]);
    sums[i] = vec2f();
    @unroll for (var fold = 0u; fold < FOLDS; fold++) {
      outputs[min(i + fold * HELD, INPUTS - 1u)] += select(vec2f(), term, i + fold * HELD < INPUTS);
      term = multiply(term, ratio);
    }
  }
}

// After the last branch, outputs[i] = Σ sample[n]·exp(j2π·n·(column + i·COLUMNS)/POINTS).
fn completeOutputs(column: u32) {
  if (ROUNDS == 1u) {
    unfoldSums(BRANCHES - 1u, column);
  }
}
