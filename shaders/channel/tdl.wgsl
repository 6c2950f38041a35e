// A tapped delay line whose gains are Legendre series of TERMS terms in each FFT window. A path is TRANSMITTERS·receiver + antenna.

extern const FEW_ANTENNAS: bool;
extern const TRANSMITTERS, FIRST, SYMBOLS, PERIOD, TERMS, SYMBOLS_HELD, ADVANCE, BODY, LEAD, SLOTS, BLOCKS_HELD, BINS, WIDTH: u32;
extern const SCALE: f32;
extern fn streams(frame: u32, antenna: u32, time: u32) -> vec2f;
extern fn responses(symbol: u32, path: u32, term: u32, bin: u32) -> vec2f;
extern fn meanResponses(block: u32, path: u32, bin: u32) -> vec2f;
extern fn spectra(symbol: u32, antenna: u32, bin: u32) -> vec2f;
extern fn outputs(symbol: u32, antenna: u32, term: u32, time: u32) -> vec2f;
@reread extern fn gains(symbol: u32, path: u32, term: u32, tap: u32) -> vec2f;

// The samples round each FFT window, from streams that are closed loops of SYMBOLS symbols.
fn segment(frame: u32, symbol: u32, antenna: u32, index: u32) -> vec2f {
  return streams(frame, antenna, (FIRST + symbol * PERIOD + index) % (SYMBOLS * PERIOD));
}

// The senders' spectra through the filter of one term, at a receive antenna. SYMBOLS_HELD symbols share their responses.
fn filteredBin(symbol: u32, antenna: u32, term: u32, bin: u32) -> vec2f {
  var total = vec2f();
  @unroll(FEW_ANTENNAS) for (var sender = 0u; sender < TRANSMITTERS; sender++) {
    total += multiply(responses(symbol / SYMBOLS_HELD, antenna * TRANSMITTERS + sender, term, bin), spectra(symbol, sender, bin));
  }
  return total;
}

// The sum of the filters' outputs, each times its Legendre polynomial. The window starts LEAD samples into its segment
// and ADVANCE samples before the symbol's body, and is rotated back into place.
fn windowSample(symbol: u32, antenna: u32, index: u32) -> vec2f {
  let position = (index + ADVANCE) % BODY;
  let time = f32(2u * position + 1u) / f32(BODY) - 1.0;
  var total = vec2f();
  var polynomials = vec2f(0.0, 1.0);
  @unroll for (var term = 0u; term < TERMS; term++) {
    total += outputs(symbol, antenna, term, LEAD + position) * polynomials.y;
    let n = f32(term);
    polynomials = vec2f(polynomials.y, ((2.0 * n + 1.0) * time * polynomials.y - n * polynomials.x) / (n + 1.0));
  }
  return total * SCALE;
}

// The mean gain of a tap over the SLOTS symbols of a fading block.
fn meanGain(block: u32, path: u32, tap: u32) -> vec2f {
  var total = vec2f();
  @unroll for (var slot = 0u; slot < SLOTS; slot++) {
    total += gains(block * SLOTS + slot, path, 0u, tap);
  }
  return total / f32(SLOTS);
}

// The response of the mean gains, which BLOCKS_HELD fading blocks share. Of the BINS bins, only the WIDTH about DC are computed.
fn gainOnBin(block: u32, path: u32, bin: u32) -> vec2f {
  let position = select(bin, bin - (BINS - WIDTH), 2u * bin >= BINS);
  return meanResponses(block / BLOCKS_HELD, path, min(position, WIDTH - 1u));
}
