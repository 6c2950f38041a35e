// A tapped delay line with Rayleigh taps, which are drawn anew for each fading block and each of its PATHS paths.
// Expects: gaussian(row, delay), for rows [block][path].

extern const FEW_ANTENNAS: bool;
extern const FOLDS: bool;
extern const BODY, PATHS, BLOCKS, BLOCK_SAMPLES, RECEIVERS, TRANSMITTERS, TAPS: u32;
extern var amplitudes, profile: array<vec2f>;
extern fn gaussian(row: u32, index: u32) -> vec2f;
extern fn transformed(row: u32, index: u32) -> vec2f;
extern fn gains(row: u32, index: u32) -> vec2f;
extern fn streams(row: u32, index: u32) -> vec2f;

// The conjugate of the impulse response that a symbol sees, whose inverse transform is the conjugate of each bin's gain.
// Expects: amplitudes, for each delay that of its own tap, and with FOLDS that of the tap one BODY later.
fn conjugateResponse(row: u32, delay: u32) -> vec2f {
  var response = gaussian(row, delay) * amplitudes[delay].x;
  if (FOLDS) {
    response += gaussian(row, delay + BODY) * amplitudes[delay].y;
  }
  return conjugate(response);
}

// Expects: transformed(row, bin), that transform.
fn gainOnBin(block: u32, path: u32, bin: u32) -> vec2f {
  return conjugate(transformed(block * PATHS + path, bin));
}

// Expects: profile, (delay, amplitude) of each of the TAPS taps.
fn tapGain(row: u32, tap: u32) -> vec2f {
  return gaussian(row, u32(profile[tap].x)) * profile[tap].y;
}

// The convolution in time, as rows [frame][receiver]. A stream is a closed loop of BLOCKS blocks of BLOCK_SAMPLES.
// Expects: streams(row, time), as rows [frame][antenna]; gains(row, tap), from tapGain; TRANSMITTERS; RECEIVERS.
fn convolved(row: u32, time: u32) -> vec2f {
  const LOOP = BLOCKS * BLOCK_SAMPLES;
  let frame = row / RECEIVERS;
  let firstPath = (frame * BLOCKS + time / BLOCK_SAMPLES) * PATHS + row % RECEIVERS * TRANSMITTERS;
  var total = vec2f();
  for (var tap = 0u; tap < TAPS; tap++) {
    let earlier = (time + LOOP - u32(profile[tap].x)) % LOOP;
    @unroll(FEW_ANTENNAS) for (var antenna = 0u; antenna < TRANSMITTERS; antenna++) {
      total += multiply(gains(firstPath + antenna, tap), streams(frame * TRANSMITTERS + antenna, earlier));
    }
  }
  return total * inverseSqrt(f32(TRANSMITTERS));
}
