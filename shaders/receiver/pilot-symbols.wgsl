// Pilot symbols among data symbols: a row of pilots for each of the ANTENNAS, and then DATA_ROWS rows of data.

extern const ANTENNAS, DATA_ROWS: u32;
extern var pilot: array<vec2f>;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, subcarrier: u32) -> f32;

const GROUP = ANTENNAS + DATA_ROWS;

fn withPilotSymbols(row: u32, index: u32) -> vec2f {
  if (row % GROUP < ANTENNAS) {
    return pilot[index];
  }
  return input(row - ANTENNAS * (1u + row / GROUP), index);
}

fn sentRow(row: u32) -> u32 {
  return row + ANTENNAS * (1u + row / DATA_ROWS);
}

fn dataSymbol(row: u32, index: u32) -> vec2f {
  return input(sentRow(row), index);
}

fn dataNoise(row: u32, index: u32) -> f32 {
  return before(sentRow(row), index);
}
