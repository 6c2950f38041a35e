// Between a band of frequencies and its FFT. The FFT sees WIDTH positions that start at DC: position 0 is the lowest frequency
// in use, and BELOW positions lie below the true DC. `next` is a sink.

extern const BELOW, WHOLE, POINTS, WIDTH: u32;
extern const FRACTION: f32;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn direction(word: u32) -> vec2f;
extern fn after(value: vec2f) -> vec2f;
extern fn next(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;

// exp(j2π·BELOW·time/POINTS), where WHOLE and FRACTION are the two parts of 2^32·BELOW/POINTS.
fn shiftUp(time: u32) -> vec2f {
  return direction(time * WHOLE + u32(f32(time) * FRACTION));
}

// A sink that moves the band down to where it belongs.
fn centre(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f {
  return next(row, time, multiply(value, conjugate(shiftUp(time))), summary);
}

// A sink that puts each output through the transform's own function.
fn passOn(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f {
  return next(row, time, after(value), summary);
}

// Moves the band up to start at DC.
fn uncentred(row: u32, time: u32) -> vec2f {
  return multiply(input(row, time), shiftUp(time));
}

// A sink for all POINTS bins of a transform, which passes on those of the band.
fn keepBand(row: u32, bin: u32, value: vec2f, summary: vec2f) -> vec2f {
  let position = (bin + BELOW) % POINTS;
  if (position < WIDTH) {
    _ = next(row, position, value, summary);
  }
  return summary;
}
