// Complex Gaussian values of unit variance, by Box and Muller's method. The radius has up to 64 bits, and so reaches 9.5σ.

extern const TAIL_WORDS: u32;
extern fn vector(row: u32, index: u32) -> vec4u;
extern fn direction(word: u32) -> vec2f;

// −ln u for u = (word + fraction)/2^32. Near u = 1 a series stands in, since `log` has only absolute accuracy there
// and the depth of a fade depends on it.
fn exponential(word: u32, fraction: f32) -> f32 {
  let v = (f32(~word) + 0.5) * 0x1p-32f;
  let series = v * (1.0 + v * (0.5 + v * (1.0 / 3.0 + v * (0.25 + v * 0.2))));
  return select(-log((f32(word) + fraction) * 0x1p-32f), series, v < 0.0625);
}

fn gaussian(row: u32, index: u32) -> vec2f {
  // Setting the bit that the division drops shows the compiler that two neighbours draw the same vector.
  let words = vector(row, (index | 1u) / 2u);
  let pair = select(words.xy, words.zw, (index & 1u) != 0u);
  // In the far tail, the radius goes on with the low halves of the vector's two angles.
  let tail = (f32((words.y << 16u) | (words.w & 0xffffu)) + 0.5) * 0x1p-32f;
  return sqrt(exponential(pair.x, select(0.5, tail, pair.x < TAIL_WORDS))) * direction(pair.y);
}
