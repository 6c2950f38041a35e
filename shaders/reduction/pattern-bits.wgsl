// A row of bits: DATA_QUADS quads of data, and then the pattern that the row takes. Each row of data comes COPIES times.
// `patterns` is [pattern][PATTERN_QUADS].

fn quad(row: u32, index: u32) -> vec4u {
  let data = dataQuad(row / COPIES, min(index, DATA_QUADS - 1u));
  let pattern = patterns[patternOf(row) * PATTERN_QUADS + clamp(index, DATA_QUADS, DATA_QUADS + PATTERN_QUADS - 1u) - DATA_QUADS];
  return select(data, pattern, index >= DATA_QUADS);
}
