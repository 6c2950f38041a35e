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
    count(FRAMES, frames);
    count(FRAMES_SQUARED, frames * frames);
    count(BITS, bits);
    // The square may pass 32 bits, so it is kept as three products of halves.
    count(LOW_LOW, (bits & 0xffffu) * (bits & 0xffffu));
    count(LOW_HIGH, (bits & 0xffffu) * (bits >> 16u));
    count(HIGH_HIGH, (bits >> 16u) * (bits >> 16u));
  }
}
