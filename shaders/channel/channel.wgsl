// What reaches a receive antenna in one slot of a fading block. A path is TRANSMITTERS·receiver + antenna.
// `gaussian` draws the fading or the noise, with a row for each block. `batch.parameter` is N0.

extern const FEW_ANTENNAS: bool;
extern const SELECTIVE, OWN_PHASES: bool;
extern const STEADY, SCATTERED, NOISE_GAIN: f32;
extern const PATHS, HELD, TRANSMITTERS, SLOTS, RECEIVERS: u32;
extern fn gaussian(row: u32, index: u32) -> vec2f;
extern fn gain(block: u32, path: u32, bin: u32) -> vec2f;
@reread extern fn gains(block: u32, path: u32) -> vec2f;
extern fn sent(block: u32, slot: u32, antenna: u32, index: u32) -> vec2f;
extern fn signal(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f;

// The gain of a path that does not fade.
fn unitGain(block: u32, path: u32, bin: u32) -> vec2f {
  return vec2f(1.0, 0.0);
}

// The Rician gain of a path without echoes, which is the same for all bins unless SELECTIVE. With OWN_PHASES, a
// block's first draws give each path's line of sight its phase.
fn flatGain(block: u32, path: u32, bin: u32) -> vec2f {
  var steady = vec2f(STEADY, 0.0);
  if (OWN_PHASES) {
    steady = STEADY * normalize(gaussian(block, path));
  }
  return steady + SCATTERED * gaussian(block, (u32(OWN_PHASES) + select(0u, bin, SELECTIVE)) * PATHS + path);
}

// Flat fading: `gainOfPath` makes a row of a block's gains, and `gainOnAnyBin` reads it from `gains`.
fn gainOfPath(block: u32, path: u32) -> vec2f {
  return gain(block, path, 0u);
}

fn gainOnAnyBin(block: u32, path: u32, bin: u32) -> vec2f {
  return gains(block, path);
}

// A gain that is constant for HELD fading blocks.
fn heldGain(block: u32, path: u32, bin: u32) -> vec2f {
  return gain(block / HELD, path, bin);
}

// The sum of the antennas' signals, each under its path's gain and at an equal share of the power.
fn faded(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f {
  var total = vec2f();
  @unroll(FEW_ANTENNAS) for (var antenna = 0u; antenna < TRANSMITTERS; antenna++) {
    total += multiply(gain(block, TRANSMITTERS * receiver + antenna, index), sent(block, slot, antenna, index));
  }
  return total * inverseSqrt(f32(TRANSMITTERS));
}

// White Gaussian noise of NOISE_GAIN times N0.
fn noisy(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f {
  let noise = gaussian(block, SLOTS * (index * RECEIVERS + receiver) + slot);
  return signal(block, slot, receiver, index) + noise * sqrt(batch.parameter * NOISE_GAIN);
}
