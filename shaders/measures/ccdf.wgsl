// What the CCDF records: the peak of a symbol, or every sample.

extern const OWN_MEAN: bool;
extern const ROWS, GROUPS: u32;
extern fn record(histogram: u32, powerRatio: f32);
extern fn setOf(row: u32) -> u32;
extern fn powers(row: u32, index: u32) -> vec2f;
extern fn load(row: u32, time: u32) -> vec2f;
extern fn ratioOf(row: u32, value: vec2f) -> f32;

// The PAPR of a symbol. Every stage keeps the ensemble's mean power at 1.
fn report(row: u32, peak: f32, mean: f32) {
  record(setOf(row), peak / select(1.0, mean, OWN_MEAN));
}

// The power of a sample over the mean of its symbol, or over that of all symbols, which is 1.
fn sampleRatio(row: u32, value: vec2f) -> f32 {
  return power(value) / select(1.0, powers(row, 0u).y, OWN_MEAN);
}

// An invocation counts the power of one sample. Frames take GROUPS histograms in turn, and the scatter between those
// gives the interval, since the samples of one symbol are not independent.
fn countSample(row: u32, time: u32) {
  record((batch.firstFrame.x + row / ROWS) % GROUPS, ratioOf(row, load(row, time)));
}

// In place of `powers`, where each sample is set against the ensemble's mean.
fn unitPowers(row: u32, index: u32) -> vec2f {
  return vec2f(1.0);
}
