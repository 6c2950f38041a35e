// Fading taps as sums of sinusoids. An invocation gives one Legendre coefficient of one tap during one symbol, in rows
// [frame][symbol][path][term]. The line of sight is one more sinusoid, after the SINUSOIDS of a Rayleigh tap.
//   gaussian(row, index): for rows [frame][path].
//   advances: the phase that each sinusoid gains in a symbol.
//   weights: its Legendre coefficients as [term][sinusoid].

extern const TERMS, PATHS, SYMBOLS, SINUSOIDS: u32;
extern var taps, weights: array<vec2f>;
extern var advances: array<u32>;
extern fn gaussian(row: u32, index: u32) -> vec2f;
extern fn direction(word: u32) -> vec2f;

fn tapGain(row: u32, tap: u32) -> vec2f {
  let symbol = row / (TERMS * PATHS);
  let draws = symbol / SYMBOLS * PATHS + row / TERMS % PATHS;
  let own = taps[tap];
  let steady = own.y != 0.0;
  var total = vec2f();
  for (var m = 0u; m < select(SINUSOIDS, 1u, steady); m++) {
    let drawn = gaussian(draws, tap * SINUSOIDS + m);
    let sinusoid = select(m, SINUSOIDS, steady);
    let turned = multiply(select(drawn, normalize(drawn), steady), direction(advances[sinusoid] * (symbol % SYMBOLS)));
    total += multiply(turned, weights[row % TERMS * (SINUSOIDS + 1u) + sinusoid]);
  }
  return total * own.x;
}
