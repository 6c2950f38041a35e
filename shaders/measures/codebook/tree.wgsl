// The tree of words. A workgroup takes one frame, and an invocation one stem of it at a time, with all LEAVES words that grow from it.
// A probe's value is linear in a word, so it is the stem's, which the leaves share, plus a near and a far part of the leaf.

struct Stem {
  // The words that each leaf stands for, by symmetry.
  weight: u32,
  // The place of its first leaf in the search.
  first: vec2u,
  // Its digits: those of the frame, the low word first, and then those of the invocation.
  digits: vec2u,
  lane: u32,
}

alias Peaks = array<f32, LEAVES>;

// A bit for each of the 64 leaves: those that may be under the limits, and those that surely are.
struct Survivors {
  maybe: vec2u,
  surely: vec2u,
}

// The first stem of a workgroup's frame.
fn frameOf(workgroup: u32) -> Stem {
  let low = batch.firstFrame.x + workgroup;
  let frame = vec2u(low, batch.firstFrame.y + u32(low < workgroup));
  // A frame's number is a slot of `trunks`, and then BRANCH_BITS of digits. A trunk is (digits, weight).
  let slot = bitsFrom(frame, BRANCH_BITS);
  let trunk = trunks[2u * slot];
  return Stem(
    trunks[2u * slot + 1u],
    vec2u(frame.x << FRAME_BITS, straddle(frame.y, frame.x, FRAME_BITS)),
    frame ^ shiftedUp(slot ^ trunk, BRANCH_BITS),
    0u,
  );
}

// The bits of a 64-bit number from `shift` up.
fn bitsFrom(number: vec2u, shift: u32) -> u32 {
  let across = (number.x >> (shift % 32u)) | ((number.y << 1u) << (31u - shift % 32u));
  return select(across, number.y >> (shift % 32u), shift >= 32u);
}

// A word times 2^shift, as a 64-bit number.
fn shiftedUp(word: u32, shift: u32) -> vec2u {
  let near = vec2u(word << (shift % 32u), (word >> 1u) >> (31u - shift % 32u));
  return select(near, vec2u(0u, near.x), shift >= 32u);
}

fn leafBit(leaf: u32) -> vec2u {
  return select(vec2u(1u << (leaf % 32u), 0u), vec2u(0u, 1u << (leaf % 32u)), leaf >= 32u);
}

// Takes the lowest leaf out of a set.
fn takeLeaf(leaves: ptr<function, vec2u>) -> u32 {
  let leaf = select(firstTrailingBit(leaves.x), 32u + firstTrailingBit(leaves.y), leaves.x == 0u);
  *leaves &= ~leafBit(leaf);
  return leaf;
}

// Raises each leaf's peak to its power at one probe. A far part and its negative share |a|² + |b|² ± 2·a·b.
fn raise(peaks: ptr<function, Peaks>, value: vec2f, nears: array<vec2f, NEAR>, fars: array<vec2f, FAR_PAIRS>) {
  @unroll for (var i = 0u; i < NEAR; i++) {
    let near = value + nears[i];
    let nearPower = power(near);
    @unroll for (var j = 0u; j < FAR_PAIRS; j++) {
      const leaf = 2u * FAR_PAIRS * i + j;
      let twice = 2.0 * fars[j];
      let squares = nearPower + power(fars[j]);
      let crossed = near.x * twice.x + near.y * twice.y;
      peaks[leaf] = larger(peaks[leaf], squares + crossed);
      peaks[leaf ^ NEGATION] = larger(peaks[leaf ^ NEGATION], squares - crossed);
    }
  }
}

// Whether every leaf has reached the ceiling.
fn spent(peaks: ptr<function, Peaks>, ceiling: f32) -> bool {
  var lowest = bitcast<i32>(peaks[0]);
  @unroll for (var leaf = 1u; leaf < LEAVES; leaf++) {
    lowest = min(lowest, bitcast<i32>(peaks[leaf]));
  }
  return bitcast<f32>(lowest) >= ceiling;
}

// Whether a stem's value lies so far out that no leaf, which adds at most `reach`, can bring it within the radius.
fn outOfReach(value: vec2f, reach: f32, radius: f32) -> bool {
  return power(value) > (radius + reach) * (radius + reach);
}

fn referLeaf(stem: Stem, leaf: u32) {
  refer(stem.first + vec2u(leaf, 0u));
}
