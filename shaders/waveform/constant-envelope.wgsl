// The phase modulator of CE-OFDM and CE-SC-FDMA, and their phase detector.

extern const UNWRAP: bool;
extern var deviation, factors: array<vec2f>;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn phasor(angle: f32) -> vec2f;
extern fn angleOf(value: vec2f) -> f32;

// The data on bins 1, 2, …. The real part of their transform is that of the conjugate-symmetric spectrum, halved.
fn dataAboveDc(row: u32, bin: u32) -> vec2f {
  return select(input(row, max(bin, 1u) - 1u), vec2f(), bin == 0u);
}

// Phase modulation of a unit carrier by a sample's real part.
fn phaseModulated(value: vec2f) -> vec2f {
  return phasor(deviation[0].x * value.x);
}

// The phase of each received sample; or with UNWRAP the phase difference from the sample before.
fn detectedPhase(row: u32, time: u32) -> vec2f {
  let value = input(row, time);
  if (UNWRAP) {
    return vec2f(angleOf(multiply(value, conjugate(input(row, max(time, 1u) - 1u)))), 0.0);
  }
  return vec2f(angleOf(value), 0.0);
}

// The data, from the transform of `detectedPhase`. Adding up steps D is a division: Θ[k] = (D[k] − D[0])/(1 − e^−jωk),
// so unwrapping needs no pass along the symbol. `factors` has that divisor and the deviation.
fn dataBins(row: u32, index: u32) -> vec2f {
  return multiply(input(row, index + 1u) - select(vec2f(), input(row, 0u), UNWRAP), factors[index]);
}
