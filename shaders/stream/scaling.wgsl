// The gains round a block of the front end or an amplifier, and what the receiver undoes of them.
//   scaling: the uniforms of scaling.ts.
//   before(row, bin): the noise variance so far.

extern const LIMIT: f32;
extern var scaling;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, bin: u32) -> f32;

fn driven(row: u32, index: u32) -> vec2f {
  return input(row, index) * scaling.drive;
}

fn normalised(row: u32, index: u32) -> vec2f {
  return multiply(input(row, index), vec2f(scaling.outputRe, scaling.outputIm));
}

// The receiver divides by the Bussgang gain, as it does by the channel's.
fn restored(row: u32, index: u32) -> vec2f {
  return input(row, index) / scaling.bussgangGain;
}

fn restoredNoise(row: u32, bin: u32) -> f32 {
  return before(row, bin) / (scaling.bussgangGain * scaling.bussgangGain);
}

// Clips the amplitude at LIMIT, and keeps the phase.
fn limited(row: u32, index: u32) -> vec2f {
  let x = input(row, index);
  return x * inverseSqrt(max(power(x) / (LIMIT * LIMIT), 1.0));
}
