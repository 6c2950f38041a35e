// The windowed segments of Welch's method, as rows [frame][antenna][segment]. They overlap by half, and are cut from
// an antenna's stream of SYMBOLS symbols, each after its prefix. With RANDOM_START they begin at a random symbol,
// and wrap round.

fn load(row: u32, index: u32) -> vec2f {
  let time = row % SEGMENTS * (LENGTH / 2u) + index;
  let frame = row / (SEGMENTS * ANTENNAS);
  var place = time / (PREFIX + POINTS);
  if (RANDOM_START) {
    place = (place + start(frame, 0u).x % SYMBOLS) % SYMBOLS;
  }
  let symbol = frame * SYMBOLS + place;
  let sample = (time % (PREFIX + POINTS) + POINTS - PREFIX) % POINTS;
  return emitted(symbol * ANTENNAS + row / SEGMENTS % ANTENNAS, sample) * (0.5 - 0.5 * roots[index].x);
}
