// The points of some DIGITS, as the sum and then the difference of each two. A pair lies at the same distance
// from the band's centre, so a sample is a cosine times the one and a sine times the other, which halves its work.
// The lowest LOW_BITS of the digits are in `low`, and the others in `high`.

extern const DIGIT_BITS, DIGITS, LOW_BITS, PAIRS: u32;
extern fn point(label: u32) -> vec2f;
extern fn bitsFrom(number: vec2u, shift: u32) -> u32;

fn pointAt(high: vec2u, low: u32, digit: u32) -> vec2f {
  let shift = DIGIT_BITS * (DIGITS - 1u - min(digit, DIGITS - 1u));
  return point(select(bitsFrom(high, shift - LOW_BITS), low >> (shift % 32u), shift < LOW_BITS) % (1u << DIGIT_BITS));
}

fn pairsOf(high: vec2u, low: u32) -> array<vec2f, 2u * PAIRS> {
  var pairs: array<vec2f, 2u * PAIRS>;
  @unroll for (var i = 0u; i < PAIRS; i++) {
    let first = pointAt(high, low, 2u * i);
    let second = pointAt(high, low, 2u * i + 1u);
    pairs[2u * i] = first + second;
    pairs[2u * i + 1u] = first - second;
  }
  return pairs;
}
