// The tree of words. A workgroup takes one frame, and an invocation one partial word of it at a time, with all SUFFIXES words that grow from it.
// A projection's value is linear in a word, so it is the partial word's, which the suffixes share, plus a near and a far part of the suffix.

extern const SUFFIXES, BRANCH_BITS, FRAME_BITS, NEAR, FAR_PAIRS, NEGATION: u32;
extern var prefixes: array<u32>;
extern fn flagForHost(item: vec2u);

struct PartialWord {
  // The words that each suffix stands for, by symmetry.
  weight: u32,
  // The position of its first suffix in the search.
  first: vec2u,
  // The partial word's digits: those of the frame, the low word first, and then those of the invocation.
  digits: vec2u,
  lane: u32,
}

alias Peaks = array<f32, SUFFIXES>;

// A bit for each of the 64 suffixes: set where the word may be under the limits, and where it surely is.
struct Survivors {
  maybe: vec2u,
  surely: vec2u,
}

// The first partial word of a workgroup's frame.
fn frameOf(workgroup: u32) -> PartialWord {
  let low = batch.firstFrame.x + workgroup;
  let frame = vec2u(low, batch.firstFrame.y + u32(low < workgroup));
  // A frame's number is a slot of `prefixes`, and then BRANCH_BITS of digits. A prefix is (digits, weight).
  let slot = bitsFrom(frame, BRANCH_BITS);
  let prefix = prefixes[2u * slot];
  return PartialWord(
    prefixes[2u * slot + 1u],
    vec2u(frame.x << FRAME_BITS, straddle(frame.y, frame.x, FRAME_BITS)),
    frame ^ shiftedUp(slot ^ prefix, BRANCH_BITS),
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

fn suffixBit(suffix: u32) -> vec2u {
  return select(vec2u(1u << (suffix % 32u), 0u), vec2u(0u, 1u << (suffix % 32u)), suffix >= 32u);
}

// Takes the lowest suffix out of a set.
fn takeSuffix(suffixes: ptr<function, vec2u>) -> u32 {
  let suffix = select(firstTrailingBit(suffixes.x), 32u + firstTrailingBit(suffixes.y), suffixes.x == 0u);
  *suffixes &= ~suffixBit(suffix);
  return suffix;
}

// Raises each suffix's peak to its power at one projection. A far part and its negative share |a|² + |b|² ± 2·a·b.
fn raise(peaks: ptr<function, Peaks>, value: vec2f, nears: array<vec2f, NEAR>, fars: array<vec2f, FAR_PAIRS>) {
  @unroll for (var i = 0u; i < NEAR; i++) {
    let near = value + nears[i];
    let nearPower = power(near);
    @unroll for (var j = 0u; j < FAR_PAIRS; j++) {
      const suffix = 2u * FAR_PAIRS * i + j;
      let twice = 2.0 * fars[j];
      let squares = nearPower + power(fars[j]);
      let crossed = near.x * twice.x + near.y * twice.y;
      peaks[suffix] = larger(peaks[suffix], squares + crossed);
      peaks[suffix ^ NEGATION] = larger(peaks[suffix ^ NEGATION], squares - crossed);
    }
  }
}

// Whether the word of every suffix has a peak power at or over the ceiling, and so has failed.
fn allOverCeiling(peaks: ptr<function, Peaks>, ceiling: f32) -> bool {
  var lowest = bitcast<i32>(peaks[0]);
  @unroll for (var suffix = 1u; suffix < SUFFIXES; suffix++) {
    lowest = min(lowest, bitcast<i32>(peaks[suffix]));
  }
  return bitcast<f32>(lowest) >= ceiling;
}

// Whether a partial word's value lies so far out that no suffix, which adds at most `reach`, can bring it within the radius.
fn outOfReach(value: vec2f, reach: f32, radius: f32) -> bool {
  return power(value) > (radius + reach) * (radius + reach);
}

fn flagSuffix(partial: PartialWord, suffix: u32) {
  flagForHost(partial.first + vec2u(suffix, 0u));
}
