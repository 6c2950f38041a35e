// The values of gaussian.wgsl to f32 rounding, eight at a time where a kernel reads them in runs. Each step of Threefry and of the series waits for
// the last, so a CPU is idle for half the time unless several values go through each step together.
// Expects: single(row, index), the same value alone; counterOf(row, index) and key(), as in random.wgsl; the variable inRunsOfEight.
// Also expects the constant ROTATIONS.

fn fourQuads(row: u32, first: u32) -> array<vec4u, 4> {
  let k = key();
  let schedule = array(k.x, k.y, k.z, k.w, 0x1bd11bdau ^ k.x ^ k.y ^ k.z ^ k.w);
  // Each of these holds one word of all four states.
  let start = counterOf(row, first) + k;
  var a = vec4u(start.x);
  var b = vec4u(start.y);
  var c = vec4u(start.z);
  var d = start.w + vec4u(0u, 1u, 2u, 3u);
  @unroll for (var step = 0u; step < 20u; step++) {
    const rotation = ROTATIONS[step % 8u];
    a += b;
    c += d;
    let mixed = ((b << rotation.xxxx) | (b >> (32u - rotation.xxxx))) ^ a;
    b = ((d << rotation.yyyy) | (d >> (32u - rotation.yyyy))) ^ c;
    d = mixed;
    if (step % 4u == 3u) {
      const i = step / 4u + 1u;
      a += schedule[i % 5u];
      b += schedule[(i + 1u) % 5u];
      c += schedule[(i + 2u) % 5u];
      d += schedule[(i + 3u) % 5u] + i;
    }
  }
  return array(a, b, c, d);
}

// −ln u for u = (word + ½)/2^32 = m·2^k, with m between √½ and √2: ln m = 2·artanh((m − 1)/(m + 1)), by a polynomial fitted to 1e-9.
// Near u = 1 the word itself gives m − 1, which keeps its relative accuracy.
fn fourExponentials(words: vec4u) -> vec4f {
  let bits = bitcast<vec4i>(vec4f(words) + 0.5);
  let k = (bits - bitcast<i32>(0.70710678f * 0x1p32f)) >> vec4u(23u);
  let m = bitcast<vec4f>(bits - ((k + 32) << vec4u(23u)));
  let excess = select(m - 1.0, (vec4f(bitcast<vec4i>(words)) + 0.5) * 0x1p-32f, k == vec4i());
  let z = excess / (excess + 2.0);
  let z2 = z * z;
  return vec4f(k) * -0.693147181 - z * (2.0 + z2 * (0.666668159 + z2 * (0.399748037 + z2 * 0.299254525)));
}

// cos(2π·word/2^32), as sin(πx/2) for x from −1 to 1, by a polynomial fitted to 1e-8.
fn fourCosines(words: vec4u) -> vec4f {
  let x = vec4f(0x40000000 - abs(bitcast<vec4i>(words))) * 0x1p-30f;
  let x2 = x * x;
  return x * (1.57079632 + x2 * (-0.64596376 + x2 * (0.0796899226 + x2 * (-0.00467415067 + x2 * 0.000151675118))));
}

fn gaussian(row: u32, index: u32) -> vec2f {
  if (!inRunsOfEight) {
    return single(row, index);
  }
  // Setting the bits that the division drops shows the compiler that eight neighbours share all this work.
  let words = fourQuads(row, (index | 7u) / 8u * 4u);
  let isOdd = (index & 1u) != 0u;
  let radii = sqrt(fourExponentials(select(words[0], words[2], isOdd)));
  let angles = select(words[1], words[3], isOdd);
  let own = index / 2u % 4u;
  return vec2f((radii * fourCosines(angles))[own], (radii * fourCosines(angles - 0x40000000u))[own]);
}
