// A block of a recording, with the TAPS/2 samples on each side that interpolation needs.
// `taps` is the interpolator, as [branch][tap]. `level` has the gain and the peak amplitude that an earlier pass found.

extern const TAPS, FACTOR: u32;
extern var taps: array<vec2f>;
extern var level;
@reread extern fn input(row: u32, index: u32) -> vec2f;
extern fn law(x: vec2f, peak: f32, rms: f32) -> vec2f;

// A polyphase FIR filter, which keeps every FACTOR-th output equal to an input.
fn interpolated(row: u32, index: u32) -> vec2f {
  var value = vec2f();
  for (var tap = 0u; tap < TAPS; tap++) {
    value += input(row, index / FACTOR + tap + 1u) * taps[index % FACTOR * TAPS + tap].x;
  }
  return value;
}

fn normalised(row: u32, index: u32) -> vec2f {
  return input(row, index) * level.gain;
}

// A reduction method's law, with the peak and the rms amplitude of the whole recording.
fn throughLaw(row: u32, index: u32) -> vec2f {
  return law(input(row, index), level.peak, 1.0);
}
