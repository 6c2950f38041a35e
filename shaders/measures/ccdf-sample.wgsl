// The power of every sample, an invocation each. Frames take GROUPS histograms in turn, and the scatter between
// those gives the interval, since the samples of one symbol are not independent.

fn visit(row: u32, time: u32) {
  let frame = batch.firstFrame.x + row / ROWS;
  record(frame % GROUPS, power(load(row, time)) / select(1.0, powers(row, 0u).y, OWN_MEAN));
}
