// What is counted of a recording. A frame is a block of BLOCK samples, and the last of the FRAMES has only LAST.
//   original: the signal before any distortion.
//   fine(frame, index): the signal interpolated by FACTOR.
//   periodograms: as [frame][segment][bin].
//   LENGTH: the samples in a segment.

extern const FRAMES, BLOCK, LAST, HISTOGRAMS, RUN, RUNS_PER_CELL, SEGMENTS, LENGTH, FRAMES_PER_SLICE, COLUMNS, MARGIN,
  FACTOR, SYMBOL: u32;
extern const DISTORTS, OWN_MEAN, EVERY_SAMPLE: bool;
extern const THRESHOLD: f32;
extern var periodograms: array<f32>;
extern fn signal(row: u32, index: u32) -> vec2f;
extern fn record(histogram: u32, powerRatio: f32);
extern fn original(row: u32, index: u32) -> vec2f;
extern fn addEnvelope(frame: u32, quantity: u32, value: f32);
extern fn addMoment(frame: u32, quantity: u32, value: f32);
extern fn phasor(angle: f32) -> vec2f;
extern fn addDensity(frame: u32, quantity: u32, value: f32);
extern fn addSpectrogram(frame: u32, quantity: u32, value: f32);
extern fn fine(row: u32, index: u32) -> vec2f;
// The same as `fine`, for the kernel that reads every sample of it, and twice.
@reread extern fn allFine(row: u32, index: u32) -> vec2f;

// The samples from the start of a frame to the end of the recording, as far as a segment can reach.
fn remaining(frame: u32) -> u32 {
  return min(FRAMES - 1u - batch.firstFrame.x - frame, 2u) * BLOCK + LAST;
}

// An invocation counts the powers of RUN samples. Of y and its original x it sums |x|², |y|², |y − x|² and |y − jx|², for the EVM.
fn countRun(frame: u32, run: u32) {
  // Frames that run side by side take different histograms, to avoid contention on the atomic counters.
  let histogram = (batch.firstFrame.x + frame) / 8u % HISTOGRAMS;
  var moments = vec4f();
  for (var n = run * RUN; n < min((run + 1u) * RUN, remaining(frame)); n++) {
    let y = signal(frame, n);
    record(histogram, power(y));
    moments.y += power(y);
    if (DISTORTS) {
      let x = original(frame, n);
      moments += vec4f(power(x), 0.0, power(y - x), power(y - vec2f(-x.y, x.x)));
    }
  }
  let cell = ((batch.firstFrame.x + frame) * (BLOCK / RUN) + run) / RUNS_PER_CELL;
  if (run * RUN < remaining(frame)) {
    addEnvelope(frame, cell, moments.y / f32(RUN));
  }
  if (DISTORTS) {
    for (var i = 0u; i < 4u; i++) {
      addMoment(frame, i, moments[i] / f32(RUN));
    }
  }
}

// Welch's segments, which overlap by half, under a Hann window.
fn segment(row: u32, index: u32) -> vec2f {
  return signal(row / SEGMENTS, row % SEGMENTS * (LENGTH / 2u) + index) * (0.5 - 0.5 * phasor(f32(index) * (6.2831853072 / f32(LENGTH))).x);
}

fn storePower(row: u32, bin: u32, value: vec2f, summary: vec2f) -> vec2f {
  periodograms[row * LENGTH + bin] = power(value);
  return summary;
}

// An invocation adds up one bin over a frame's whole segments. Bands run from the lowest frequency.
fn addBand(frame: u32, band: u32) {
  let whole = min(SEGMENTS, max(remaining(frame) / (LENGTH / 2u), 1u) - 1u);
  var total = 0.0;
  for (var i = 0u; i < whole; i++) {
    total += periodograms[(frame * SEGMENTS + i) * LENGTH + (band + LENGTH / 2u) % LENGTH] / f32(SEGMENTS);
  }
  addDensity(frame, band, total);
  let slice = (batch.firstFrame.x + frame) / FRAMES_PER_SLICE;
  addSpectrogram(frame, slice * COLUMNS + band / (LENGTH / COLUMNS), total);
}

// An invocation takes RUN samples. After each that lies near a peak, it counts the highest power up to the next sample.
// Within MARGIN of the recording's ends, interpolation would show the ringing of the cut.
fn countBetween(frame: u32, run: u32) {
  let before = min(batch.firstFrame.x + frame, MARGIN) * BLOCK;
  let after = min(FRAMES - 1u - batch.firstFrame.x - frame, MARGIN + 1u) * BLOCK + LAST;
  var own = power(signal(frame, run * RUN));
  for (var n = run * RUN; n < (run + 1u) * RUN; n++) {
    let next = power(signal(frame, n + 1u));
    if (own + next > 2.0 * THRESHOLD && before + n >= MARGIN && n + MARGIN < after) {
      var peak = own;
      for (var branch = 1u; branch < FACTOR; branch++) {
        peak = max(peak, power(fine(frame, n * FACTOR + branch)));
      }
      record(1u, peak);
    }
    own = next;
  }
}

// An invocation takes one whole symbol of SYMBOL samples, unless it is all zeros. It counts the peak, or EVERY_SAMPLE.
fn countSymbol(frame: u32, symbol: u32) {
  let first = symbol * SYMBOL * FACTOR;
  var peak = 0.0;
  var energy = 0.0;
  var onSamples = 0.0;
  for (var n = 0u; n < SYMBOL * FACTOR; n++) {
    let own = power(allFine(frame, first + n));
    peak = max(peak, own);
    energy += own;
    if (n % FACTOR == 0u) {
      onSamples += power(signal(frame, (first + n) / FACTOR));
    }
  }
  if ((symbol + 1u) * SYMBOL > remaining(frame) || onSamples == 0.0) {
    return;
  }
  let mean = select(1.0, energy / f32(SYMBOL * FACTOR), OWN_MEAN);
  if (!EVERY_SAMPLE) {
    record(0u, peak / mean);
    return;
  }
  for (var n = 0u; n < SYMBOL * FACTOR; n++) {
    record(0u, power(allFine(frame, first + n)) / mean);
  }
}
