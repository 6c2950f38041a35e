// Counts a power ratio in one of several histograms. Bins are centred on whole multiples of their width.
// Expects the functions toDb, count; the constants BINS_PER_DB, ZERO_BIN, BINS, STRIDE.

fn binOf(powerRatio: f32) -> u32 {
  return u32(clamp(floor(toDb(powerRatio) * BINS_PER_DB + (ZERO_BIN + 0.5)), 0.0, f32(BINS - 1u)));
}

fn record(histogram: u32, powerRatio: f32) {
  count(histogram * STRIDE + binOf(powerRatio), 1u);
}
