// One pass after the first, in place in workgroup memory. A row lies as BLOCKS blocks of RADIX·COLUMNS points; each block
// belongs to one output time so far, and the pass splits it into RADIX blocks of COLUMNS points. The LANES lanes of a team
// share out the BUTTERFLIES of a branch, at most SHARE each.
//
// Expects: read(position) and write(position, value); dft, of RADIX points; roots; and from the pass before,
//   timeBefore(block), earlierPasses(branch, lane) and earlierPassesTransposed(branch, lane).
// Also expects the function multiply.

// The output time of a block that this pass leaves: its number with the digits reversed.
fn timeAfter(block: u32) -> u32 {
  return timeBefore(block / RADIX) + BLOCKS * (block % RADIX);
}

fn positionOf(butterfly: u32, i: u32) -> u32 {
  return butterfly / COLUMNS * (RADIX * COLUMNS) + butterfly % COLUMNS + i * COLUMNS;
}

// Twiddles are powers of one root from the host's float64, each a product of two of half its exponent.
fn twiddled(butterfly: u32, before: array<vec2f, RADIX>) -> array<vec2f, RADIX> {
  var twiddles: array<vec2f, RADIX>;
  twiddles[1] = roots[timeBefore(butterfly / COLUMNS) * COLUMNS];
  @unroll for (var i = 2u; i < RADIX; i++) {
    twiddles[i] = multiply(twiddles[i / 2u], twiddles[i - i / 2u]);
  }
  var points = before;
  @unroll for (var i = 1u; i < RADIX; i++) {
    points[i] = multiply(points[i], twiddles[i]);
  }
  return points;
}

fn readPoints(butterfly: u32) -> array<vec2f, RADIX> {
  var points: array<vec2f, RADIX>;
  @unroll for (var i = 0u; i < RADIX; i++) {
    points[i] = read(positionOf(butterfly, i));
  }
  return points;
}

fn writePoints(butterfly: u32, points: array<vec2f, RADIX>) {
  @unroll for (var i = 0u; i < RADIX; i++) {
    write(positionOf(butterfly, i), points[i]);
  }
}

fn passes(branch: u32, lane: u32) {
  earlierPasses(branch, lane);
  workgroupBarrier();
  for (var i = lane; i < BUTTERFLIES; i += LANES) {
    let butterfly = branch * BUTTERFLIES + i;
    writePoints(butterfly, dft(twiddled(butterfly, readPoints(butterfly))));
  }
}

fn passesTransposed(branch: u32, lane: u32) {
  workgroupBarrier();
  for (var i = lane; i < BUTTERFLIES; i += LANES) {
    let butterfly = branch * BUTTERFLIES + i;
    writePoints(butterfly, twiddled(butterfly, dft(readPoints(butterfly))));
  }
  earlierPassesTransposed(branch, lane);
}

// As the last pass, it keeps its results in a lane's registers: slot u·RADIX + t has output t of the lane's u-th butterfly.
fn ownButterfly(branch: u32, lane: u32, u: u32) -> u32 {
  return branch * BUTTERFLIES + min(lane + u * LANES, BUTTERFLIES - 1u);
}

fn holds(lane: u32, slot: u32) -> bool {
  return BUTTERFLIES % LANES == 0u || lane + slot / RADIX * LANES < BUTTERFLIES;
}

fn timeOf(branch: u32, lane: u32, slot: u32) -> u32 {
  return timeBefore(ownButterfly(branch, lane, slot / RADIX)) + BLOCKS * (slot % RADIX);
}

fn lastPass(branch: u32, lane: u32) -> array<vec2f, SHARE * RADIX> {
  earlierPasses(branch, lane);
  workgroupBarrier();
  var samples: array<vec2f, SHARE * RADIX>;
  @unroll for (var u = 0u; u < SHARE; u++) {
    let butterfly = ownButterfly(branch, lane, u);
    let points = dft(twiddled(butterfly, readPoints(butterfly)));
    @unroll for (var t = 0u; t < RADIX; t++) {
      samples[u * RADIX + t] = points[t];
    }
  }
  return samples;
}

fn lastPassTransposed(branch: u32, lane: u32, samples: array<vec2f, SHARE * RADIX>) {
  workgroupBarrier();
  @unroll for (var u = 0u; u < SHARE; u++) {
    var points: array<vec2f, RADIX>;
    @unroll for (var t = 0u; t < RADIX; t++) {
      points[t] = samples[u * RADIX + t];
    }
    if (holds(lane, u * RADIX)) {
      let butterfly = ownButterfly(branch, lane, u);
      writePoints(butterfly, twiddled(butterfly, dft(points)));
    }
  }
  earlierPassesTransposed(branch, lane);
}

// Stands for the passes before the second.
fn noPasses(branch: u32, lane: u32) {}
