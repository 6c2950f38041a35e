// Traceback over the whole frame, an invocation a frame. A state's highest bit is the input that led to it.
// The DATA_BITS from step LEAD on go to `decoded`, [row][word].
//   AT_ONCE: the steps whose survivors are read together, which divides 32.

extern const STEPS, LEAD, AT_ONCE, STATES, DATA_BITS, DATA_WORDS: u32;
extern var decoded: array<u32>;
extern fn startState(row: u32, step: u32) -> u32;
extern fn stepBack(row: u32, step: u32, state: u32) -> u32;

fn visit(row: u32, column: u32) {
  var state = startState(row, STEPS - 1u);
  var bits = 0u;
  for (var turns = (STEPS - LEAD + AT_ONCE - 1u) / AT_ONCE; turns > 0u; turns--) {
    let position = (turns - 1u) * AT_ONCE;
    @unroll for (var back = 0u; back < AT_ONCE; back++) {
      let step = LEAD + position + AT_ONCE - 1u - back;
      bits = (bits >> 1u) | select(0u, 0x80000000u, state >= STATES / 2u);
      state = select(state, stepBack(row, min(step, STEPS - 1u), state), step < STEPS);
    }
    if (position % 32u == 0u && position < DATA_BITS) {
      decoded[row * DATA_WORDS + position / 32u] = bits;
    }
  }
}

fn piece(row: u32, index: u32) -> vec3u {
  return vec3u(32u * index, min(32u, DATA_BITS - 32u * index), decoded[row * DATA_WORDS + index]);
}
