// The Hann-windowed segments of Welch's method, as rows [frame][antenna][segment]. They overlap by half, and are cut from
// a closed loop of SYMBOLS symbols of PERIOD samples. With RANDOM_START they begin at a random symbol.
//   stream(row, time): as rows [frame][antenna].
//   start(frame, 0u): random words.
//   roots: exp(j2πk/LENGTH).

extern const SEGMENTS, LENGTH, ANTENNAS, SYMBOLS, PERIOD: u32;
extern const RANDOM_START: bool;
extern var roots: array<vec2f>;
extern fn start(row: u32, index: u32) -> vec4u;
extern fn stream(row: u32, index: u32) -> vec2f;

fn load(row: u32, index: u32) -> vec2f {
  var time = row % SEGMENTS * (LENGTH / 2u) + index;
  if (RANDOM_START) {
    time = (time + start(row / (SEGMENTS * ANTENNAS), 0u).x % SYMBOLS * PERIOD) % (SYMBOLS * PERIOD);
  }
  return stream(row / SEGMENTS, time) * (0.5 - 0.5 * roots[index].x);
}
