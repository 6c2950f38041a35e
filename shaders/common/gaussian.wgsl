// Complex Gaussian values of unit variance, by Box and Muller's method. The 32 bits of the radius end at 6.76σ.

// −ln u for u = (word + ½)/2^32. Near u = 1 a series stands in, since `log` has only absolute accuracy there
// and the depth of a fade depends on it.
fn exponential(word: u32) -> f32 {
  let v = (f32(~word) + 0.5) * 0x1p-32f;
  let series = v * (1.0 + v * (0.5 + v * (1.0 / 3.0 + v * (0.25 + v * 0.2))));
  return select(-log((f32(word) + 0.5) * 0x1p-32f), series, v < 0.0625);
}

// exp(j2π·word/2^32), by Taylor series about the nearest axis, since `sin` and `cos` may be wrong by 2^-11.
fn direction(word: u32) -> vec2f {
  let quarter = (word + 0x20000000u) >> 30u;
  let x = f32(bitcast<i32>(word - (quarter << 30u))) * (6.28318530718 * 0x1p-32);
  let x2 = x * x;
  let cosine = 1.0 + x2 * (-0.5 + x2 * (1.0 / 24.0 + x2 * (-1.0 / 720.0 + x2 * (1.0 / 40320.0))));
  let sine = x * (1.0 + x2 * (-1.0 / 6.0 + x2 * (1.0 / 120.0 + x2 * (-1.0 / 5040.0))));
  let turned = select(vec2f(cosine, sine), vec2f(-sine, cosine), (quarter & 1u) != 0u);
  return select(turned, -turned, (quarter & 2u) != 0u);
}

fn gaussian(row: u32, index: u32) -> vec2f {
  let words = quad(row, index / 2u);
  let pair = select(words.xy, words.zw, (index & 1u) != 0u);
  return sqrt(exponential(pair.x)) * direction(pair.y);
}
