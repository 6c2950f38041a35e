// Adds the known values of the signalling subcarriers, which the second of two ANTENNAS turns by 90°. `values` is 0 elsewhere.

extern const ANTENNAS: u32;
extern var values: array<vec2f>;
extern fn input(row: u32, index: u32) -> vec2f;

fn load(row: u32, index: u32) -> vec2f {
  return input(row, index) + rotated(values[index], row % ANTENNAS);
}
