// From the spectra of two signals, as the two rows of a frame, to the spectrum of their cross-correlation.

extern fn spectra(row: u32, index: u32) -> vec2f;

fn load(frame: u32, bin: u32) -> vec2f {
  return multiply(spectra(2u * frame, bin), conjugate(spectra(2u * frame + 1u, bin)));
}
