// An invocation counts the largest PAPR among the ANTENNAS rows of one symbol.
// Expects the functions powers, record, setOf; the constants ANTENNAS, OWN_MEAN.

fn visit(symbol: u32, column: u32) {
  var largest = 0.0;
  for (var row = symbol * ANTENNAS; row < (symbol + 1u) * ANTENNAS; row++) {
    let own = powers(row, 0u);
    largest = max(largest, own.x / select(1.0, own.y, OWN_MEAN));
  }
  record(setOf(symbol), largest);
}
