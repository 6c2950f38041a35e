// What reaches a receive antenna in one slot of a fading block. A path is TRANSMITTERS·receiver + antenna.
// Expects: TRANSMITTERS; RECEIVERS; SLOTS, the symbol periods of a block; rows(row, index);
//   gaussian(block, index), of the fading or of the noise; `batch.parameter`, which is N0.

extern const FEW_ANTENNAS: bool;
extern const FADING, SELECTIVE: bool;
extern const STEADY, SCATTERED, NOISE_GAIN: f32;
extern const PATHS, HELD, TRANSMITTERS, SLOTS, RECEIVERS: u32;
extern fn gaussian(row: u32, index: u32) -> vec2f;
extern fn gain(block: u32, path: u32, bin: u32) -> vec2f;
extern fn rows(row: u32, index: u32) -> vec2f;
extern fn signal(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f;

// The gain of a path without echoes: 1 without FADING, and otherwise Rician, the same for all bins unless SELECTIVE.
fn flatGain(block: u32, path: u32, bin: u32) -> vec2f {
  if (!FADING) {
    return vec2f(1.0, 0.0);
  }
  return vec2f(STEADY, 0.0) + SCATTERED * gaussian(block, select(0u, bin, SELECTIVE) * PATHS + path);
}

// A block's gains, where all bins have the same, as a row; and the same from such `rows`.
fn gainOfPath(block: u32, path: u32) -> vec2f {
  return gain(block, path, 0u);
}

fn storedGain(block: u32, path: u32, bin: u32) -> vec2f {
  return rows(block, path);
}

// A gain that holds still for HELD fading blocks.
fn heldGain(block: u32, path: u32, bin: u32) -> vec2f {
  return gain(block / HELD, path, bin);
}

// The sum of the antennas' `rows`, [block][slot][antenna], each under gain(block, path, bin) and at an equal share of the power.
fn faded(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f {
  var total = vec2f();
  @unroll(FEW_ANTENNAS) for (var antenna = 0u; antenna < TRANSMITTERS; antenna++) {
    let sent = rows((block * SLOTS + slot) * TRANSMITTERS + antenna, index);
    total += multiply(gain(block, TRANSMITTERS * receiver + antenna, index), sent);
  }
  return total * inverseSqrt(f32(TRANSMITTERS));
}

// `rows` that have been through the channel already, [block][slot][receiver].
fn arrived(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f {
  return rows((block * SLOTS + slot) * RECEIVERS + receiver, index);
}

// White Gaussian noise of NOISE_GAIN times N0, on signal(block, slot, receiver, index).
fn noisy(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f {
  let noise = gaussian(block, SLOTS * (index * RECEIVERS + receiver) + slot);
  return signal(block, slot, receiver, index) + noise * sqrt(batch.parameter * NOISE_GAIN);
}
