// Between a symbol's subcarriers and its transform. The transform sees a band of WIDTH positions that starts at DC:
// position 0 is the lowest frequency in use, and BELOW positions lie below the true DC.

extern const DC_NULL, FFT_ORDER: bool;
extern const BELOW, SUBCARRIERS, WHOLE, POINTS, WIDTH: u32;
extern const SCALE, FRACTION: f32;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn direction(word: u32) -> vec2f;
extern fn next(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;

// Lays the data onto the band.
fn onBand(row: u32, position: u32) -> vec2f {
  var index = position - u32(DC_NULL && position > BELOW);
  if (FFT_ORDER) {
    index = (index + (SUBCARRIERS - BELOW)) % SUBCARRIERS;
  }
  return select(input(row, index) * SCALE, vec2f(), DC_NULL && position == BELOW);
}

// exp(j2π·BELOW·time/points). Expects: direction; WHOLE and FRACTION, the two parts of 2^32·BELOW/points.
fn shiftUp(time: u32) -> vec2f {
  return direction(time * WHOLE + u32(f32(time) * FRACTION));
}

// A sink that moves the band down to where it belongs. Expects: next, a sink.
fn centre(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f {
  return next(row, time, multiply(value, conjugate(shiftUp(time))), summary);
}

// Moves the band up to start at DC.
fn uncentred(row: u32, time: u32) -> vec2f {
  return multiply(input(row, time), shiftUp(time));
}

// A sink for all POINTS bins of a transform, which keeps those of the band. Expects: keep, a sink.
fn keepBand(row: u32, bin: u32, value: vec2f, summary: vec2f) -> vec2f {
  let position = (bin + BELOW) % POINTS;
  if (position < WIDTH) {
    _ = keep(row, position, value, summary);
  }
  return summary;
}
