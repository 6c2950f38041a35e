// Maximum-likelihood decoding of golay.wgsl. A hypothesis is a coset, and each coefficient less its highest bit.
// With those taken off, the highest bits and the constant are the largest entry of a Hadamard transform.

extern const H, M, LENGTH, WORDS, ALPHABET: u32;
extern fn pathOf(coset: u32) -> array<u32, M>;
extern fn quadratic(path: array<u32, M>, position: u32) -> u32;
extern fn variable(position: u32, k: u32) -> u32;
@reread extern fn weighed(row: u32, index: u32) -> vec2f;
extern fn point(label: u32) -> vec2f;

fn guess(word: u32, hypothesis: u32) -> vec2f {
  const LOW = H - 1u;
  let coset = hypothesis >> (M * LOW);
  let path = pathOf(coset);
  var lows: array<u32, M>;
  @unroll for (var k = 0u; k < M; k++) {
    lows[k] = (hypothesis >> ((M - 1u - k) * LOW)) % (1u << LOW);
  }

  var spectrum: array<vec2f, LENGTH>;
  for (var position = 0u; position < LENGTH; position++) {
    var known = quadratic(path, position);
    @unroll for (var k = 0u; k < M; k++) {
      known += variable(position, k) * lows[k];
    }
    spectrum[position] = multiply(weighed(word / WORDS, word % WORDS * LENGTH + position), conjugate(point(known % (1u << H))));
  }
  for (var half = 1u; half < LENGTH; half *= 2u) {
    for (var pair = 0u; pair < LENGTH / 2u; pair++) {
      let upper = 2u * pair - pair % half;
      let a = spectrum[upper];
      let b = spectrum[upper + half];
      spectrum[upper] = a + b;
      spectrum[upper + half] = a - b;
    }
  }

  var best = -1.0;
  var choice = vec2u();
  for (var highs = 0u; highs < LENGTH; highs++) {
    @unroll for (var constant = 0u; constant < ALPHABET; constant++) {
      let correlation = dot(spectrum[highs], point(constant));
      choice = select(choice, vec2u(highs, constant), correlation > best);
      best = max(best, correlation);
    }
  }
  var message = coset;
  @unroll for (var k = 0u; k < M; k++) {
    message = (message << H) | (variable(choice.x, k) << LOW) | lows[k];
  }
  return vec2f(best, f32((message << H) + choice.y + 1u));
}
