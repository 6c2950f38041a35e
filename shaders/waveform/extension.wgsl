// Spectrum extension and truncation: subcarrier k of SUBCARRIERS carries output (k + SHIFT) mod POINTS of the DFT, times
// gains[k]. The receiver combines the copies of an output by their SNRs. before(row, k) is the noise variance so far.

extern const SUBCARRIERS, POINTS, SHIFT: u32;
extern var gains: array<vec2f>;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, index: u32) -> f32;

fn extended(row: u32, subcarrier: u32) -> vec2f {
  return input(row, (subcarrier + SHIFT) % POINTS) * gains[subcarrier].x;
}

fn firstCopy(output: u32) -> u32 {
  return (output + POINTS - SHIFT) % POINTS;
}

fn weightOf(row: u32, copy: u32) -> f32 {
  return gains[copy].x / (before(row, copy) + 1e-30);
}

// An output that was not sent gets the variance 1, which its vanishing weight then makes an erasure.
fn combinedNoise(row: u32, output: u32) -> f32 {
  var snr = 0.0;
  for (var copy = firstCopy(output); copy < SUBCARRIERS; copy += POINTS) {
    snr += weightOf(row, copy) * gains[copy].x;
  }
  return 1.0 / select(1.0, snr, snr > 0.0);
}

fn combined(row: u32, output: u32) -> vec2f {
  let variance = combinedNoise(row, output);
  var total = vec2f();
  for (var copy = firstCopy(output); copy < SUBCARRIERS; copy += POINTS) {
    total += input(row, copy) * (weightOf(row, copy) * variance);
  }
  return total;
}
