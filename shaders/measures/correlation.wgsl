// From the spectra of two signals, as the two rows of a frame, to the spectrum of their cross-correlation.
// Expects the functions spectra, multiply, conjugate.

fn load(frame: u32, bin: u32) -> vec2f {
  return multiply(spectra(2u * frame, bin), conjugate(spectra(2u * frame + 1u, bin)));
}
