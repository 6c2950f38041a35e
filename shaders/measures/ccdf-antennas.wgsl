// The PAPR of a symbol is the largest among its ANTENNAS rows. An invocation of `visit` counts that of one symbol.

extern const ANTENNAS: u32;
extern const OWN_MEAN: bool;
extern fn powers(row: u32, index: u32) -> vec2f;
extern fn record(histogram: u32, powerRatio: f32);
extern fn setOf(row: u32) -> u32;
extern fn ratioOf(symbol: u32) -> f32;

// A row's peak, and the mean power of its symbol over all the antennas.
fn againstArray(row: u32, index: u32) -> vec2f {
  var total = 0.0;
  for (var other = row - row % ANTENNAS; other < row - row % ANTENNAS + ANTENNAS; other++) {
    total += powers(other, 0u).y;
  }
  return vec2f(powers(row, 0u).x, total / f32(ANTENNAS));
}

fn largestRatio(symbol: u32) -> f32 {
  var largest = 0.0;
  for (var row = symbol * ANTENNAS; row < (symbol + 1u) * ANTENNAS; row++) {
    let own = powers(row, 0u);
    largest = max(largest, own.x / select(1.0, own.y, OWN_MEAN));
  }
  return largest;
}

fn visit(symbol: u32, column: u32) {
  record(setOf(symbol), ratioOf(symbol));
}
