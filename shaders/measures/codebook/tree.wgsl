// The tree of words. A workgroup takes one frame, and an invocation one stem of it with all LEAVES words that grow from it.
// A probe's value is linear in a word, so it is the sum of tabled parts: a few for the stem, and a near and a far one
// for a leaf. `sums` is [probe][STRIDE]: the stem's runs of digits, the near parts, half of the far parts, and last
// the most that a leaf can add.

struct Stem {
  // The words that each leaf stands for, by symmetry. 0 where there is no such stem.
  weight: u32,
  // The place of its first leaf in the search.
  first: vec2u,
  // Where the part of each of its runs of digits lies in a row of `sums`.
  parts: array<u32, RUNS>,
}

alias Peaks = array<f32, LEAVES>;

fn stemOf(workgroup: u32, lane: u32) -> Stem {
  let low = batch.firstFrame.x + workgroup;
  let frame = vec2u(low, batch.firstFrame.y + u32(low < workgroup));
  var stem: Stem;
  if (workgroup < batch.frames && lane * LEAVES < FRAME_WORDS) {
    // A frame's number is a slot of `trunks`, and then BRANCH_BITS of digits. A trunk is (digits, weight).
    let slot = (frame.x >> BRANCH_BITS) | ((frame.y << 1u) << (31u - BRANCH_BITS));
    let trunk = trunks[2u * slot];
    let branch = frame.x & ((1u << BRANCH_BITS) - 1u);
    let digits = vec2u(branch | (trunk << BRANCH_BITS), (trunk >> 1u) >> (31u - BRANCH_BITS));
    stem.weight = trunks[2u * slot + 1u];
    stem.first = vec2u((frame.x << FRAME_BITS) + lane * LEAVES, straddle(frame.y, frame.x, FRAME_BITS));
    stem.parts[0] = lane;
    @unroll for (var run = 1u; run < RUNS; run++) {
      const shift = 6u * (run - 1u);
      let bits = select(straddle(digits.y, digits.x, (32u - shift) % 32u), digits.y >> (shift % 32u), shift >= 32u);
      stem.parts[run] = 64u * run + (select(bits, digits.x, shift == 0u) & 63u);
    }
    if (lane == 0u) {
      count(SETTLED, stem.weight * FRAME_WORDS);
    }
  }
  return stem;
}

fn stemValue(stem: Stem, probe: u32) -> vec2f {
  var value = sums[probe * STRIDE + stem.parts[0]];
  @unroll for (var run = 1u; run < RUNS; run++) {
    value += sums[probe * STRIDE + stem.parts[run]];
  }
  return value;
}

fn leafReach(probe: u32) -> f32 {
  return sums[probe * STRIDE + STRIDE - 1u].x;
}

// Raises each leaf's peak to its power at one probe. A far part and its negative share |a|² + |b|² ± 2·a·b.
fn raise(peaks: ptr<function, Peaks>, stem: Stem, probe: u32) {
  let value = stemValue(stem, probe);
  let nearParts = probe * STRIDE + 64u * RUNS;
  var far: array<vec3f, FAR_PAIRS>;
  @unroll for (var j = 0u; j < FAR_PAIRS; j++) {
    let part = sums[nearParts + NEAR + j];
    far[j] = vec3f(2.0 * part, power(part));
  }
  @unroll for (var i = 0u; i < NEAR; i++) {
    let near = value + sums[nearParts + i];
    let nearPower = power(near);
    @unroll for (var j = 0u; j < FAR_PAIRS; j++) {
      const leaf = 2u * FAR_PAIRS * i + j;
      let squares = nearPower + far[j].z;
      let crossed = near.x * far[j].x + near.y * far[j].y;
      peaks[leaf] = larger(peaks[leaf], squares + crossed);
      peaks[leaf ^ NEGATION] = larger(peaks[leaf ^ NEGATION], squares - crossed);
    }
  }
}

fn referLeaf(stem: Stem, leaf: u32) {
  refer(stem.first + vec2u(leaf, 0u));
}
