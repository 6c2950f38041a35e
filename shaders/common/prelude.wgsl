// Known to every shader, as is `batch`. A complex number is a vec2f: (real, imaginary).

// How far through the dispatch this workgroup lies, from 0 to 1.
var<private> progress: f32;

fn multiply(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

fn conjugate(a: vec2f) -> vec2f {
  return vec2f(a.x, -a.y);
}

fn power(a: vec2f) -> f32 {
  return a.x * a.x + a.y * a.y;
}

// The larger of two powers. Floats that are not negative order as their bits do, and integers have no NaN to mind.
fn larger(a: f32, b: f32) -> f32 {
  return bitcast<f32>(max(bitcast<i32>(a), bitcast<i32>(b)));
}

fn toDb(powerRatio: f32) -> f32 {
  return 3.01029996 * log2(max(powerRatio, 1e-30));
}

// In a word of bits the first is the highest. This is a word whose first `count` bits are set, for any count.
fn leadingOnes(count: i32) -> u32 {
  return select(~(0xffffffffu >> u32(clamp(count, 0, 31))), 0xffffffffu, count >= 32);
}

// The 32 bits that begin `offset` bits into a pair of words, for an offset below 32.
fn straddle(first: u32, second: u32, offset: u32) -> u32 {
  return (first << offset) | ((second >> 1u) >> (31u - offset));
}

// A value times j to the power of `quarterTurns`.
fn rotated(a: vec2f, quarterTurns: u32) -> vec2f {
  let turned = select(a, vec2f(-a.y, a.x), (quarterTurns & 1u) != 0u);
  return select(turned, -turned, (quarterTurns & 2u) != 0u);
}

// A value, negated if the highest of some bits is set.
fn flipped(value: f32, bits: u32) -> f32 {
  return bitcast<f32>(bitcast<u32>(value) ^ (bits & 0x80000000u));
}

// Tests the exponent's bits, since arithmetic may assume that there is no infinity or NaN.
fn isFinite(value: f32) -> bool {
  return (bitcast<u32>(value) & 0x7f800000u) != 0x7f800000u;
}
