// Lays the data onto the band: position 0 is the lowest frequency in use, and BELOW positions lie below DC.

fn load(row: u32, position: u32) -> vec2f {
  var index = position - u32(DC_NULL && position > BELOW);
  if (FFT_ORDER) {
    index = (index + (SUBCARRIERS - BELOW)) % SUBCARRIERS;
  }
  return select(input(row, index) * SCALE, vec2f(), DC_NULL && position == BELOW);
}
