// Between rows of symbols, [symbol][antenna], and streams, [antenna][time]. A frame's stream is a closed loop of SYMBOLS
// symbols of BODY samples, each after its cyclic prefix of PREFIX samples.
// Expects: input(row, index); ANTENNAS; SCALE; ramp, the RAMP samples of the window; EVERY and ADVANCE, as below.

extern const PREFIX, BODY, ANTENNAS, SYMBOLS, RAMP, EVERY, ADVANCE: u32;
extern const SCALE: f32;
extern var ramp: array<vec2f>;
extern fn input(row: u32, index: u32) -> vec2f;

const PERIOD = PREFIX + BODY;

// The start of each prefix fades in, while the symbol before, continued cyclically, fades out (weighted overlap-add).
fn prefixed(row: u32, time: u32) -> vec2f {
  let first = row / ANTENNAS * (SYMBOLS * ANTENNAS) + row % ANTENNAS;
  let symbol = time / PERIOD;
  let place = time % PERIOD;
  var value = input(first + symbol * ANTENNAS, (place + BODY - PREFIX) % BODY);
  if (place < RAMP) {
    value = mix(input(first + (symbol + SYMBOLS - 1u) % SYMBOLS * ANTENNAS, place), value, ramp[place].x);
  }
  return value * SCALE;
}

// The samples of every EVERY-th symbol. They are taken from ADVANCE samples before its body on, and rotated back into place.
fn unprefixed(row: u32, index: u32) -> vec2f {
  let symbol = row / ANTENNAS * EVERY;
  let place = PREFIX + index - select(0u, BODY, index + ADVANCE >= BODY);
  return input(symbol / SYMBOLS * ANTENNAS + row % ANTENNAS, symbol % SYMBOLS * PERIOD + place) * SCALE;
}
