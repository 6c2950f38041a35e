// A sink that counts the power of every sample. Frames take GROUPS histograms in turn, and the scatter between those
// gives the interval, since the samples of one symbol are not independent.

fn consume(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f {
  record((batch.firstFrame.x + row / ROWS) % GROUPS, ratioOf(row, value));
  return summary;
}
