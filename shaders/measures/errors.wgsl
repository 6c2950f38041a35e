// An invocation counts the errors of one trial: ROWS codewords that shared a channel. Their squares give the interval.

fn visit(trial: u32, column: u32) {
  var bits = 0u;
  var frames = 0u;
  for (var row = trial * ROWS; row < (trial + 1u) * ROWS; row++) {
    let wrong = u32(rowErrors(row, 0u).x);
    bits += wrong;
    frames += min(wrong, 1u);
  }
  if (bits > 0u) {
    let first = tallyOf(trial) * COUNTERS;
    count(first + FRAMES, frames);
    count(first + FRAMES_SQUARED, frames * frames);
    count(first + BITS, bits);
    // The square may pass 32 bits, so it is kept as three products of halves.
    count(first + LOW_LOW, (bits & 0xffffu) * (bits & 0xffffu));
    count(first + LOW_HIGH, (bits & 0xffffu) * (bits >> 16u));
    count(first + HIGH_HIGH, (bits >> 16u) * (bits >> 16u));
  }
}
