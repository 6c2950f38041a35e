// A memoryless amplifier at its operating point, and what the receiver undoes of it.
// Expects: input(row, index); operating, the uniforms of amplifier.ts; gain(inputPower), the model's AM/AM and AM/PM;
//   before(row, bin), the noise variance so far.
// Also expects the functions multiply, power.

fn amplified(row: u32, index: u32) -> vec2f {
  let x = input(row, index) * operating.drive;
  return multiply(multiply(x, gain(power(x))), vec2f(operating.outputRe, operating.outputIm));
}

// The receiver divides by the Bussgang gain, as it does by the channel's.
fn restored(row: u32, index: u32) -> vec2f {
  return input(row, index) / operating.bussgangGain;
}

fn restoredNoise(row: u32, bin: u32) -> f32 {
  return before(row, bin) / (operating.bussgangGain * operating.bussgangGain);
}
