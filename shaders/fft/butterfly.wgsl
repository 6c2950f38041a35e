// One pass after the first, and its transpose. A branch lies as blocks of RADIX·COLUMNS points; each block belongs to one
// output time so far, and the pass splits it into RADIX blocks of COLUMNS points. The LANES lanes of a team share out the
// BUTTERFLIES of a branch, at most SHARE each: a lane's slot u·RADIX + t has point t of its u-th butterfly.
//   dft and twiddledDft: the RADIX-point DFT, without and with twiddles.
//   roots: the twiddle root of each block of each branch, from the host's float64.
//   BLOCKS: the blocks in all branches.
//   gathered(lane, slots): takes the slots of the pass before to this one's, and scattered(lane, slots), the way back.
//   from the pass before, timeBefore(block), earlierPasses(branch, lane, points) and earlierPassesTransposed(branch, lane, slots).

extern const RADIX, BLOCKS, LANES, BUTTERFLIES, SHARE, COLUMNS, FIRST_RADIX: u32;
extern var roots: array<vec2f>;
extern fn timeBefore(block: u32) -> u32;
extern fn gathered(lane: u32, sent: array<vec2f>) -> array<vec2f>;
extern fn earlierPasses(branch: u32, lane: u32, first: array<vec2f>) -> array<vec2f>;
extern fn twiddledDft(x: array<vec2f>, root: vec2f) -> array<vec2f>;
extern fn dft(x: array<vec2f>) -> array<vec2f>;
extern fn earlierPassesTransposed(branch: u32, lane: u32, first: array<vec2f>) -> array<vec2f>;
extern fn scattered(lane: u32, sent: array<vec2f>) -> array<vec2f>;

// The output time of a block that this pass leaves: its number with the digits reversed.
fn timeAfter(block: u32) -> u32 {
  return timeBefore(block / RADIX) + BLOCKS * (block % RADIX);
}

// A lane with no butterfly left repeats the last.
fn butterflyOf(lane: u32, slot: u32) -> u32 {
  return min(lane + slot / RADIX * LANES, BUTTERFLIES - 1u);
}

fn holds(lane: u32, slot: u32) -> bool {
  return (slot / RADIX + 1u) * LANES <= BUTTERFLIES || lane + slot / RADIX * LANES < BUTTERFLIES;
}

// For the last pass, whose blocks are its butterflies.
fn timeOf(branch: u32, lane: u32, slot: u32) -> u32 {
  return timeBefore(branch * BUTTERFLIES + butterflyOf(lane, slot)) + BLOCKS * (slot % RADIX);
}

fn rootsOf(branch: u32, lane: u32) -> array<vec2f, SHARE> {
  var own: array<vec2f, SHARE>;
  @unroll for (var u = 0u; u < SHARE; u++) {
    own[u] = roots[branch * (BUTTERFLIES / COLUMNS) + butterflyOf(lane, u * RADIX) / COLUMNS];
  }
  return own;
}

// This pass and all before it, from the outputs of the first.
fn passes(branch: u32, lane: u32, first: array<vec2f, FIRST_RADIX>) -> array<vec2f, SHARE * RADIX> {
  // The roots are asked for before the barriers, behind which their latency hides.
  let own = rootsOf(branch, lane);
  var slots = gathered(lane, earlierPasses(branch, lane, first));
  @unroll for (var u = 0u; u < SHARE; u++) {
    var points: array<vec2f, RADIX>;
    @unroll for (var t = 0u; t < RADIX; t++) {
      points[t] = slots[u * RADIX + t];
    }
    points = twiddledDft(points, own[u]);
    @unroll for (var t = 0u; t < RADIX; t++) {
      slots[u * RADIX + t] = points[t];
    }
  }
  return slots;
}

fn passesTransposed(branch: u32, lane: u32, samples: array<vec2f, SHARE * RADIX>) -> array<vec2f, FIRST_RADIX> {
  let own = rootsOf(branch, lane);
  var slots = samples;
  @unroll for (var u = 0u; u < SHARE; u++) {
    var points: array<vec2f, RADIX>;
    @unroll for (var t = 0u; t < RADIX; t++) {
      points[t] = slots[u * RADIX + t];
    }
    points = dft(points);
    slots[u * RADIX] = points[0];
    // Each twiddle is a product of two of half its exponent.
    var twiddles: array<vec2f, RADIX>;
    @unroll for (var t = 1u; t < RADIX; t++) {
      twiddles[t] = select(multiply(twiddles[t / 2u], twiddles[t - t / 2u]), own[u], t == 1u);
      slots[u * RADIX + t] = multiply(points[t], twiddles[t]);
    }
  }
  return earlierPassesTransposed(branch, lane, scattered(lane, slots));
}

// Stands for the passes before the second.
fn noPasses(branch: u32, lane: u32, first: array<vec2f, FIRST_RADIX>) -> array<vec2f, FIRST_RADIX> {
  return first;
}
