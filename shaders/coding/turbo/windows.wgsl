// All iterations of a turbo decoder in parallel windows. A workgroup has a frame, and each of its LANES has a window of STEPS.
// Before each half, a lane takes the metrics that it kept in the last iteration through the TRAINING steps at the two ends of
// its window, and hands them to its neighbours, which start from them.
//   cells: for each bit, its systematic LLR and the other decoder's extrinsic one. They are `onChip`, or in a buffer of ROW_CELLS a row.
//   bits: [decoder][step][lane], the bit that a decoder reads at each step.
//   parities: [row][decoder][step][lane], the channel's LLRs.
//   stepOf(row, step, decoder): the channel's systematic and parity LLR, also of the MEMORY steps of a tail.
//   decisions: [row][iteration][word], in the lower decoder's order.
// `parameter` has the factor on extrinsic LLRs, and the one into the last iteration.

extern const LANES, STEPS, TRAINING, LENGTH, MEMORY, ROWS, ROW_CELLS, ITERATIONS, DECISION_WORDS: u32;
extern var cells;
extern var bits, decisions: array<u32>;
extern var parities: array<f32>;
extern alias Cell;
extern fn packed(llrs: vec2f) -> Cell;
extern fn unpacked(cell: Cell) -> vec2f;
extern fn stepOf(row: u32, step: u32, decoder: u32) -> vec2f;
extern fn parameter(index: u32) -> f32;
extern alias Metrics;
extern fn forward(metrics: Metrics, llrs: vec2f) -> Metrics;
extern fn backward(metrics: ptr<function, Metrics>, before: Metrics, llrs: vec2f) -> f32;
extern fn normalised(metrics: Metrics) -> Metrics;
extern fn inStateZero() -> Metrics;

// Forward metrics are kept at the start of each SPAN of steps, and worked out again on the way back.
const SPAN = 8u;

// What a window keeps of one decoder: the forward metrics TRAINING steps before its end, and the backward ones that far after its start.
struct Kept {
  alphas: Metrics,
  betas: Metrics,
}

var<workgroup> onChip: array<Cell, LENGTH>;
var<workgroup> handed: array<Metrics, LANES>;
var<private> row: u32;
var<private> lane: u32;

fn synchronise() {
  workgroupBarrier();
  if (ROW_CELLS > 0u) {
    storageBarrier();
  }
}

// The last window may reach past the data, and leaves those steps out.
fn exists(step: u32) -> bool {
  return LENGTH % STEPS == 0u || lane * STEPS + step < LENGTH;
}

fn slotOf(decoder: u32, step: u32) -> u32 {
  return (decoder * STEPS + step) * LANES + lane;
}

// A step's LLRs: (systematic + a priori, parity, systematic).
fn llrsAt(decoder: u32, step: u32) -> vec3f {
  let own = unpacked(cells[row * ROW_CELLS + bits[slotOf(decoder, step)]]);
  return vec3f(own.x + own.y, parities[row * (2u * STEPS * LANES) + slotOf(decoder, step)], own.x);
}

fn forwardOver(start: Metrics, decoder: u32, first: u32, end: u32) -> Metrics {
  var alphas = start;
  for (var step = first; step < end && exists(step); step++) {
    alphas = forward(alphas, llrsAt(decoder, step).xy);
  }
  return normalised(alphas);
}

// The backward metrics at the start of the window, from those TRAINING steps into it.
fn trainedBackward(start: Metrics, decoder: u32) -> Metrics {
  var betas = start;
  for (var left = TRAINING; left > 0u; left--) {
    if (exists(left - 1u)) {
      _ = backward(&betas, Metrics(), llrsAt(decoder, left - 1u).xy);
    }
  }
  return normalised(betas);
}

// The backward metrics at the end of the data.
fn beforeTail(decoder: u32) -> Metrics {
  var betas = inStateZero();
  for (var left = MEMORY; left > 0u; left--) {
    _ = backward(&betas, Metrics(), stepOf(row, LENGTH + left - 1u, decoder));
  }
  return normalised(betas);
}

// Every lane publishes its metrics, and reads those of lane `source`.
fn exchanged(own: Metrics, source: u32) -> Metrics {
  workgroupBarrier();
  handed[lane] = own;
  workgroupBarrier();
  return handed[min(source, LANES - 1u)];
}

fn decodeHalf(half: u32, last: Kept) -> Kept {
  let decoder = half % 2u;
  let scale = parameter(u32(half + 3u == 2u * ITERATIONS));
  var alphas = exchanged(forwardOver(last.alphas, decoder, STEPS - TRAINING, STEPS), lane - 1u);
  var betas = exchanged(trainedBackward(last.betas, decoder), lane + 1u);
  if (lane == 0u) {
    alphas = inStateZero();
  }
  if (lane == LANES - 1u) {
    betas = beforeTail(decoder);
  }

  var checkpoints: array<Metrics, STEPS / SPAN>;
  checkpoints[0] = alphas;
  for (var span = 1u; span < STEPS / SPAN; span++) {
    alphas = forwardOver(alphas, decoder, (span - 1u) * SPAN, span * SPAN);
    checkpoints[span] = alphas;
  }

  var kept = Kept(checkpoints[(STEPS - TRAINING) / SPAN], betas);
  var signs = 0u;
  for (var left = STEPS / SPAN; left > 0u; left--) {
    let first = (left - 1u) * SPAN;
    var llrs: array<vec3f, SPAN>;
    var before: array<Metrics, SPAN>;
    before[0] = checkpoints[left - 1u];
    @unroll for (var k = 0u; k < 8u; k++) {
      llrs[k] = llrsAt(decoder, first + k);
      if (k > 0u) {
        before[k] = forward(before[max(k, 1u) - 1u], llrs[max(k, 1u) - 1u].xy);
      }
    }
    @unroll for (var back = 0u; back < 8u; back++) {
      const k = SPAN - 1u - back;
      signs >>= 1u;
      if (exists(first + k)) {
        let posterior = backward(&betas, before[k], llrs[k].xy);
        cells[row * ROW_CELLS + bits[slotOf(decoder, first + k)]] = packed(vec2f(llrs[k].z, scale * (posterior - llrs[k].x)));
        signs |= select(0u, 0x80000000u, posterior < 0.0);
      }
    }
    betas = normalised(betas);
    if (first == TRAINING) {
      kept.betas = betas;
    }
    if (decoder == 1u && first % 32u == 0u) {
      decisions[(row * ITERATIONS + half / 2u) * DECISION_WORDS + (lane * STEPS + first) / 32u] = signs;
    }
  }
  return kept;
}

fn run(workgroup: u32, local: u32) {
  if (workgroup >= batch.frames * ROWS) {
    return;
  }
  row = workgroup;
  lane = local;
  // The lanes take the steps in turn here, so that neighbours read neighbouring LLRs.
  for (var step = lane; step < LENGTH; step += LANES) {
    let upper = stepOf(row, step, 0u);
    let slot = row * (2u * STEPS * LANES) + step % STEPS * LANES + step / STEPS;
    cells[row * ROW_CELLS + step] = packed(vec2f(upper.x, 0.0));
    parities[slot] = upper.y;
    parities[slot + STEPS * LANES] = stepOf(row, step, 1u).y;
  }
  storageBarrier();

  // The two decoders take turns at `own`. In the first iteration all states are equally likely.
  var own: Kept;
  var other: Kept;
  for (var half = 0u; half < 2u * ITERATIONS; half++) {
    synchronise();
    let kept = decodeHalf(half, own);
    own = other;
    other = kept;
  }
}
