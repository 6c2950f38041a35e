// A tapped delay line whose gains are Legendre series of TERMS terms in each FFT window. A path is TRANSMITTERS·receiver + antenna.

extern const FEW_ANTENNAS: bool;
extern const TRANSMITTERS, FIRST, SYMBOLS, PERIOD, TERMS, RECEIVERS, SYMBOLS_HELD, ADVANCE, BODY, LEAD, SLOTS, PATHS,
  BLOCKS_HELD: u32;
extern const BINS, WIDTH: u32;
extern const SCALE: f32;
extern fn streams(row: u32, index: u32) -> vec2f;
extern fn responses(row: u32, index: u32) -> vec2f;
extern fn spectra(row: u32, index: u32) -> vec2f;
extern fn outputs(row: u32, index: u32) -> vec2f;
extern fn gains(row: u32, index: u32) -> vec2f;

// The samples round each FFT window, as rows [symbol][antenna], from streams that are closed loops of SYMBOLS symbols.
fn segment(row: u32, index: u32) -> vec2f {
  let symbol = row / TRANSMITTERS;
  let time = (FIRST + symbol % SYMBOLS * PERIOD + index) % (SYMBOLS * PERIOD);
  return streams(symbol / SYMBOLS * TRANSMITTERS + row % TRANSMITTERS, time);
}

// The antennas' spectra through the filter of one term, as rows [symbol][receiver][term]. SYMBOLS_HELD symbols share their responses.
fn filteredBin(row: u32, bin: u32) -> vec2f {
  let symbol = row / (TERMS * RECEIVERS);
  let firstPath = (symbol / SYMBOLS_HELD * RECEIVERS + row / TERMS % RECEIVERS) * TRANSMITTERS;
  var total = vec2f();
  @unroll(FEW_ANTENNAS) for (var antenna = 0u; antenna < TRANSMITTERS; antenna++) {
    total += multiply(responses((firstPath + antenna) * TERMS + row % TERMS, bin), spectra(symbol * TRANSMITTERS + antenna, bin));
  }
  return total;
}

// The sum of the filters' outputs, each times its Legendre polynomial, as rows [symbol][receiver]. The window starts LEAD
// samples into its segment and ADVANCE samples before the symbol's body, and is rotated back into place.
fn windowSample(row: u32, index: u32) -> vec2f {
  let place = (index + ADVANCE) % BODY;
  let time = f32(2u * place + 1u) / f32(BODY) - 1.0;
  var total = vec2f();
  var polynomials = vec2f(0.0, 1.0);
  @unroll for (var term = 0u; term < TERMS; term++) {
    total += outputs(row * TERMS + term, LEAD + place) * polynomials.y;
    let n = f32(term);
    polynomials = vec2f(polynomials.y, ((2.0 * n + 1.0) * time * polynomials.y - n * polynomials.x) / (n + 1.0));
  }
  return total * SCALE;
}

// The mean gain of a tap over the SLOTS symbols of a fading block, as rows [block][path].
fn meanGain(row: u32, tap: u32) -> vec2f {
  var total = vec2f();
  @unroll for (var slot = 0u; slot < SLOTS; slot++) {
    total += gains(((row / PATHS * SLOTS + slot) * PATHS + row % PATHS) * TERMS, tap);
  }
  return total / f32(SLOTS);
}

// The response of the mean gains, which BLOCKS_HELD fading blocks share. It is known on the WIDTH of the BINS that lie about DC.
fn gainOnBin(block: u32, path: u32, bin: u32) -> vec2f {
  let place = select(bin, bin - (BINS - WIDTH), 2u * bin >= BINS);
  return responses(block / BLOCKS_HELD * PATHS + path, min(place, WIDTH - 1u));
}
