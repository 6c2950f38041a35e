// An invocation adds up one band of MERGED bins over the ROWS segments of a frame. Bands run from the lowest frequency.
// Expects the functions power, spectra, accumulate; the constants ROWS, MERGED, LENGTH.

fn visit(frame: u32, band: u32) {
  var total = 0.0;
  @rolled for (var row = frame * ROWS; row < (frame + 1u) * ROWS; row++) {
    @rolled for (var i = 0u; i < MERGED; i++) {
      total += power(spectra(row, (band * MERGED + i + LENGTH / 2u) % LENGTH));
    }
  }
  accumulate(frame, band, total / f32(ROWS * MERGED));
}
