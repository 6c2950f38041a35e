// The values of gaussian.wgsl, eight at a time where a kernel reads them in runs. Each step of Threefry and of the series waits for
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

// `exponential` of gaussian.wgsl.
fn fourExponentials(words: vec4u) -> vec4f {
  let v = (vec4f(~words) + 0.5) * 0x1p-32f;
  let series = v * (1.0 + v * (0.5 + v * (1.0 / 3.0 + v * (0.25 + v * 0.2))));
  return select(-log((vec4f(words) + 0.5) * 0x1p-32f), series, v < vec4f(0.0625));
}

// `direction` of angle.wgsl: the real parts, and the imaginary parts.
fn fourDirections(words: vec4u) -> mat2x4f {
  let rounded = words + 0x20000000u;
  let x = vec4f(bitcast<vec4i>(words - (rounded & vec4u(0xc0000000u)))) * (6.28318530718 * 0x1p-32);
  let x2 = x * x;
  let cosine = 1.0 + x2 * (-0.5 + x2 * (1.0 / 24.0 + x2 * (-1.0 / 720.0 + x2 * (1.0 / 40320.0))));
  let sine = x * (1.0 + x2 * (-1.0 / 6.0 + x2 * (1.0 / 120.0 + x2 * (-1.0 / 5040.0))));
  let isOdd = (rounded & vec4u(0x40000000u)) != vec4u();
  let sign = rounded & vec4u(0x80000000u);
  return mat2x4f(
    bitcast<vec4f>(bitcast<vec4u>(select(cosine, -sine, isOdd)) ^ sign),
    bitcast<vec4f>(bitcast<vec4u>(select(sine, cosine, isOdd)) ^ sign),
  );
}

fn gaussian(row: u32, index: u32) -> vec2f {
  if (!inRunsOfEight) {
    return single(row, index);
  }
  // Setting the bits that the division drops shows the compiler that eight neighbours share all this work.
  let words = fourQuads(row, (index | 7u) / 8u * 4u);
  let isOdd = (index & 1u) != 0u;
  let radii = sqrt(fourExponentials(select(words[0], words[2], isOdd)));
  let directions = fourDirections(select(words[1], words[3], isOdd));
  let own = index / 2u % 4u;
  return vec2f((radii * directions[0])[own], (radii * directions[1])[own]);
}
