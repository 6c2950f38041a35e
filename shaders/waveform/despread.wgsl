// The equaliser of a spread symbol. Its LENGTH values arrive zero-forced, each with its noise variance before(row, index),
// σ², and MMSE weighs them by w = 1/(1 + σ²). A row's `totals` are Σw and Σw·σ², whose ratio is the noise on every point.

extern const MMSE: bool;
extern const LENGTH: u32;
extern const NOISE_GAIN: f32;
extern const PAIRING: vec2f;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, index: u32) -> f32;
extern fn totals(row: u32, index: u32) -> vec2f;

fn weight(row: u32, index: u32) -> f32 {
  return select(1.0, 1.0 / (1.0 + before(row, index)), MMSE);
}

fn terms(row: u32, index: u32) -> vec2f {
  return weight(row, index) * vec2f(1.0, before(row, index));
}

// Each value times its weight over the mean weight, which leaves the points unbiased.
fn equalised(row: u32, index: u32) -> vec2f {
  return input(row, index) * (weight(row, index) * f32(LENGTH) / totals(row, 0u).x);
}

fn pointNoise(row: u32, index: u32) -> f32 {
  return NOISE_GAIN * totals(row, 0u).y / totals(row, 0u).x;
}

// Real points on alternating axes have X[k] = PAIRING·X*[mirror(k)]. A widely linear receiver combines the two by their SNRs.
fn mirror(index: u32) -> u32 {
  return (LENGTH / 2u + LENGTH - index) % LENGTH;
}

fn pairSnrs(row: u32, index: u32) -> vec2f {
  return 1.0 / (vec2f(before(row, index), before(row, mirror(index))) + 1e-30);
}

fn paired(row: u32, index: u32) -> vec2f {
  let snrs = pairSnrs(row, index);
  let shares = snrs / (snrs.x + snrs.y);
  return shares.x * input(row, index) + shares.y * multiply(PAIRING, conjugate(input(row, mirror(index))));
}

fn pairedNoise(row: u32, index: u32) -> f32 {
  let snrs = pairSnrs(row, index);
  return 1.0 / (snrs.x + snrs.y);
}
