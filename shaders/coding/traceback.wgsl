// Traceback over the whole frame, an invocation a frame. A state's highest bit is the input that led to it.
// The DATA_BITS from step LEAD on go to `decoded`, [row][word].
// Expects the functions startState, stepBack; the buffer decoded; the constants STEPS, LEAD, STATES, DATA_BITS,
// DATA_WORDS.

fn visit(row: u32, column: u32) {
  var state = startState(row, STEPS - 1u);
  var bits = 0u;
  for (var back = 1u; back <= STEPS - LEAD; back++) {
    let step = STEPS - back;
    let place = step - LEAD;
    bits = (bits >> 1u) | select(0u, 0x80000000u, state >= STATES / 2u);
    if (place % 32u == 0u && place < DATA_BITS) {
      decoded[row * DATA_WORDS + place / 32u] = bits;
    }
    state = stepBack(row, step, state);
  }
}

fn piece(row: u32, index: u32) -> vec3u {
  return vec3u(32u * index, min(32u, DATA_BITS - 32u * index), decoded[row * DATA_WORDS + index]);
}
