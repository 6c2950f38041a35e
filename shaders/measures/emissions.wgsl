// The spectrum of a stream, for its powers in some bands.

extern const SEGMENTS, LOOP, ROWS, LENGTH, FIRST_QUANTITY: u32;
extern var roots: array<vec2f>;
extern var edges: array<u32>;
extern fn stream(row: u32, time: u32) -> vec2f;
extern fn spectra(row: u32, bin: u32) -> vec2f;
extern fn accumulate(frame: u32, quantity: u32, value: f32);

// Hann-windowed segments, as rows [frame][segment], evenly spread round a closed loop of LOOP samples.
fn segment(row: u32, index: u32) -> vec2f {
  return stream(row / SEGMENTS, (row % SEGMENTS * (LOOP / SEGMENTS) + index) % LOOP) * (0.5 - 0.5 * roots[index].x);
}

// An invocation adds the power between two `edges`, which count bins modulo LENGTH, as the mean over a frame's ROWS spectra.
fn addBand(frame: u32, band: u32) {
  var total = 0.0;
  for (var row = frame * ROWS; row < (frame + 1u) * ROWS; row++) {
    for (var bin = edges[band]; bin < edges[band + 1u]; bin++) {
      total += power(spectra(row, bin % LENGTH));
    }
  }
  accumulate(frame, FIRST_QUANTITY + band, total / f32(ROWS));
}
