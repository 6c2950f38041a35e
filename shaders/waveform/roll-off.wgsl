// Root-raised-cosine pulses for SC-FDMA: the POINTS outputs of the DFT, continued cyclically over EXTRA more subcarriers.
// The subcarriers p and p + POINTS, for p under EXTRA, have the same output, under the sine and the cosine of one angle.
// Expects: input(row, index); gains, for each subcarrier; before(row, subcarrier), the noise variance so far.

extern const EXTRA, POINTS: u32;
extern var gains: array<vec2f>;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, index: u32) -> f32;

const BELOW = EXTRA / 2u;

fn extended(row: u32, subcarrier: u32) -> vec2f {
  return input(row, (subcarrier + POINTS - BELOW) % POINTS) * gains[subcarrier].x;
}

// The two subcarriers of an output. Where it has only one, that stands twice.
fn copiesOf(index: u32) -> vec2u {
  let first = (index + BELOW) % POINTS;
  return vec2u(first, first + select(0u, POINTS, first < EXTRA));
}

// The weights of maximal-ratio combining.
fn weightsOf(row: u32, copies: vec2u) -> vec2f {
  let gain = vec2f(gains[copies.x].x, select(gains[copies.y].x, 0.0, copies.x == copies.y));
  let noise = vec2f(before(row, copies.x), before(row, copies.y)) + 1e-30;
  let weights = gain * (noise.yx / (noise.x + noise.y));
  return weights / dot(weights, gain);
}

fn combined(row: u32, index: u32) -> vec2f {
  let copies = copiesOf(index);
  let weights = weightsOf(row, copies);
  return input(row, copies.x) * weights.x + input(row, copies.y) * weights.y;
}

fn combinedNoise(row: u32, index: u32) -> f32 {
  let copies = copiesOf(index);
  let weights = weightsOf(row, copies);
  return dot(weights * weights, vec2f(before(row, copies.x), before(row, copies.y)));
}
