// Pilot symbols among data symbols. Of each PERIOD symbols, those at the PILOTS rising POSITIONS carry pilots, the same on each
// of the ANTENNAS. `pilots` is [pilot symbol][subcarrier], and before(row, subcarrier) is the noise variance so far.

extern const ANTENNAS, PERIOD, PILOTS, LENGTH: u32;
extern const POSITIONS: array<u32>;
extern var pilots: array<vec2f>;
extern fn data(symbol: u32, antenna: u32, subcarrier: u32) -> vec2f;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, subcarrier: u32) -> f32;

const DATA = PERIOD - PILOTS;

// The index among all symbols of the nth pilot symbol, and of the nth data symbol.
fn pilotSymbol(number: u32) -> u32 {
  var position = 0u;
  @unroll for (var i = 0u; i < PILOTS; i++) {
    position = select(position, POSITIONS[i], number % PILOTS == i);
  }
  return number / PILOTS * PERIOD + position;
}

fn dataSymbol(number: u32) -> u32 {
  var position = number % DATA;
  @unroll for (var i = 0u; i < PILOTS; i++) {
    position += u32(position >= POSITIONS[i]);
  }
  return number / DATA * PERIOD + position;
}

fn withPilotSymbols(symbol: u32, antenna: u32, index: u32) -> vec2f {
  let position = symbol % PERIOD;
  var pilotsBefore = 0u;
  var isPilot = false;
  @unroll for (var i = 0u; i < PILOTS; i++) {
    pilotsBefore += u32(position > POSITIONS[i]);
    isPilot |= position == POSITIONS[i];
  }
  if (isPilot) {
    return pilots[pilotsBefore * LENGTH + index];
  }
  return data(symbol - (symbol / PERIOD * PILOTS + pilotsBefore), antenna, index);
}

fn sentRow(row: u32) -> u32 {
  return dataSymbol(row / ANTENNAS) * ANTENNAS + row % ANTENNAS;
}

fn dataValue(row: u32, index: u32) -> vec2f {
  return input(sentRow(row), index);
}

fn dataNoise(row: u32, index: u32) -> f32 {
  return before(sentRow(row), index);
}
