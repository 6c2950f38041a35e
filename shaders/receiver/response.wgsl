// What a receiver knows of the transmitter's effect on each of BANDS equal bands of its SUBCARRIERS.
//   before(row, subcarrier): the noise variance so far.
//   response: the uniforms of response.ts.

extern const BANDS, SUBCARRIERS: u32;
extern var response;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, index: u32) -> f32;

fn bandOf(subcarrier: u32) -> vec4f {
  return response.bands[subcarrier * BANDS / SUBCARRIERS];
}

fn gainOn(subcarrier: u32) -> vec2f {
  return vec2f(1.0, 0.0) + bandOf(subcarrier).xy;
}

fn withGain(row: u32, subcarrier: u32) -> vec2f {
  return multiply(input(row, subcarrier), gainOn(subcarrier));
}

// Zero forcing of the transmitter's own frequency response.
fn equalised(row: u32, subcarrier: u32) -> vec2f {
  let gain = gainOn(subcarrier);
  return multiply(input(row, subcarrier), conjugate(gain)) / power(gain);
}

// Distortion goes through the channel with the signal, so no fade changes its share.
fn noiseAndDistortion(row: u32, subcarrier: u32) -> f32 {
  return (before(row, subcarrier) + bandOf(subcarrier).z) / power(gainOn(subcarrier));
}

// Stands for no noise in stages that weigh by its inverse.
fn negligibleNoise(row: u32, index: u32) -> f32 {
  return 1e-15;
}
