// A tapped delay line with Rayleigh taps, which are drawn anew for each fading block and each path.
// `gaussian` has the rows [block][path].

extern const FEW_ANTENNAS, FOLDS: bool;
extern const BODY, BLOCKS, BLOCK_SAMPLES, TRANSMITTERS, TAPS: u32;
extern var amplitudes, profile: array<vec2f>;
extern fn gaussian(row: u32, index: u32) -> vec2f;
extern fn transformed(block: u32, path: u32, bin: u32) -> vec2f;
@reread extern fn gains(frame: u32, block: u32, path: u32, tap: u32) -> vec2f;
@reread extern fn streams(frame: u32, antenna: u32, time: u32) -> vec2f;

// The conjugate of the impulse response that a symbol sees, whose inverse transform is the conjugate of each bin's gain.
// `amplitudes` has for each delay that of its own tap, and with FOLDS that of the tap one BODY later.
fn conjugateResponse(row: u32, delay: u32) -> vec2f {
  var response = gaussian(row, delay) * amplitudes[delay].x;
  if (FOLDS) {
    response += gaussian(row, delay + BODY) * amplitudes[delay].y;
  }
  return conjugate(response);
}

// `transformed` is the inverse transform of conjugateResponse.
fn gainOnBin(block: u32, path: u32, bin: u32) -> vec2f {
  return conjugate(transformed(block, path, bin));
}

// `profile` has the delay and the amplitude of each of the TAPS taps.
fn tapGain(row: u32, tap: u32) -> vec2f {
  return gaussian(row, u32(profile[tap].x)) * profile[tap].y;
}

// The convolution in time, at a receive antenna. A stream is a closed loop of BLOCKS blocks of BLOCK_SAMPLES.
fn convolved(frame: u32, antenna: u32, time: u32) -> vec2f {
  const LOOP = BLOCKS * BLOCK_SAMPLES;
  var total = vec2f();
  for (var tap = 0u; tap < TAPS; tap++) {
    let earlier = (time + LOOP - u32(profile[tap].x)) % LOOP;
    @unroll(FEW_ANTENNAS) for (var sender = 0u; sender < TRANSMITTERS; sender++) {
      total += multiply(gains(frame, time / BLOCK_SAMPLES, antenna * TRANSMITTERS + sender, tap), streams(frame, sender, earlier));
    }
  }
  return total * inverseSqrt(f32(TRANSMITTERS));
}
