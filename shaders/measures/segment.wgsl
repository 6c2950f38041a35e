// The windowed segments of Welch's method, as rows [frame][antenna][segment]. They overlap by half, and are cut from
// an antenna's stream of SYMBOLS symbols, each after its prefix.

fn load(row: u32, index: u32) -> vec2f {
  let time = row % SEGMENTS * (LENGTH / 2u) + index;
  let symbol = row / (SEGMENTS * ANTENNAS) * SYMBOLS + time / (PREFIX + POINTS);
  let sample = (time % (PREFIX + POINTS) + POINTS - PREFIX) % POINTS;
  return emitted(symbol * ANTENNAS + row / SEGMENTS % ANTENNAS, sample) * (0.5 - 0.5 * roots[index].x);
}
