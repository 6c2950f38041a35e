// Counts a power ratio in one of several histograms. Bins are centred on whole multiples of their width.

extern const BINS_PER_DB, ZERO_BIN: f32;
extern const BINS, STRIDE: u32;
extern fn count(counter: u32, amount: u32);

fn binOf(powerRatio: f32) -> u32 {
  return u32(clamp(floor(toDb(powerRatio) * BINS_PER_DB + (ZERO_BIN + 0.5)), 0.0, f32(BINS - 1u)));
}

fn record(histogram: u32, powerRatio: f32) {
  count(histogram * STRIDE + binOf(powerRatio), 1u);
}
