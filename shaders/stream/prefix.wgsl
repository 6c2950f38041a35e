// Between symbols and each antenna's stream. A frame's stream is a closed loop of SYMBOLS symbols of BODY samples,
// each after its cyclic prefix of PREFIX samples. `ramp` has the RAMP samples of the window's edge.

extern const PREFIX, BODY, SYMBOLS, RAMP, EVERY, ADVANCE: u32;
extern const SCALE: f32;
extern var ramp: array<vec2f>;
extern fn symbols(frame: u32, symbol: u32, antenna: u32, index: u32) -> vec2f;
extern fn streams(frame: u32, antenna: u32, time: u32) -> vec2f;

const PERIOD = PREFIX + BODY;

// The start of each prefix fades in, while the symbol before, continued cyclically, fades out (weighted overlap-add).
fn prefixed(frame: u32, antenna: u32, time: u32) -> vec2f {
  let symbol = time / PERIOD;
  let index = time % PERIOD;
  var value = symbols(frame, symbol, antenna, (index + BODY - PREFIX) % BODY);
  if (index < RAMP) {
    value = mix(symbols(frame, (symbol + SYMBOLS - 1u) % SYMBOLS, antenna, index), value, ramp[index].x);
  }
  return value * SCALE;
}

// The samples of every EVERY-th symbol. They are taken from ADVANCE samples before its body on, and rotated back into place.
fn unprefixed(frame: u32, symbol: u32, antenna: u32, index: u32) -> vec2f {
  let inPeriod = PREFIX + index - select(0u, BODY, index + ADVANCE >= BODY);
  return streams(frame, antenna, symbol * EVERY * PERIOD + inPeriod) * SCALE;
}
