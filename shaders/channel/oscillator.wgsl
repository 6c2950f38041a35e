// Phase noise on a symbol's samples, and the inter-carrier interference that the receiver counts as noise.

extern const ANTENNAS, POINTS: u32;
extern const DEVIATION, KEPT: f32;
extern fn gaussian(row: u32, index: u32) -> vec2f;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn phasor(angle: f32) -> vec2f;
extern fn walks(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, bin: u32) -> f32;

// Wiener phase noise, less its mean over the symbol. The walk's steps are the inverse DFT of gaussian(symbol, bin). Bin 0 is
// a constant step, whose sum is a ramp, and walks(symbol, index) is the running sum of what the other bins give.
fn withPhaseNoise(row: u32, index: u32) -> vec2f {
  let symbol = row / ANTENNAS;
  let ramp = gaussian(symbol, 0u).x * (f32(index) - 0.5 * f32(POINTS - 1u));
  return multiply(input(row, index), phasor(DEVIATION * (ramp + walks(symbol, index).x)));
}

// A subcarrier keeps the share KEPT of its power, and gets the rest from its neighbours. before(row, bin) is the noise variance so far.
fn withInterference(row: u32, bin: u32) -> f32 {
  return (before(row, bin) + (1.0 - KEPT)) / KEPT;
}
