// Counts a power ratio in one of several histograms. Bins are centred on whole multiples of their width.

fn record(histogram: u32, powerRatio: f32) {
  let bin = clamp(floor(toDb(powerRatio) * BINS_PER_DB + (ZERO_BIN + 0.5)), 0.0, f32(BINS - 1u));
  count(histogram * STRIDE + u32(bin), 1u);
}
