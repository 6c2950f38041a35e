// Truncated traceback, an invocation a word. Bit t is read from the survivor of the likeliest state after step
// t + DEPTH, or after the last step if that comes first.

extern const DEPTH, STEPS, MEMORY, DATA_BITS, LEAD: u32;
extern fn startState(row: u32, step: u32) -> u32;
extern fn stepBack(row: u32, step: u32, state: u32) -> u32;

fn decide(row: u32, wanted: u32) -> u32 {
  var step = min(wanted + DEPTH, STEPS - 1u);
  var state = startState(row, step);
  // A state holds its last MEMORY inputs, which saves as many steps.
  for (; step >= wanted + MEMORY; step--) {
    state = stepBack(row, step, state);
  }
  return (state >> (MEMORY - 1u - (step - wanted))) & 1u;
}

fn piece(row: u32, index: u32) -> vec3u {
  let count = min(32u, DATA_BITS - 32u * index);
  var bits = 0u;
  for (var i = 0u; i < count; i++) {
    bits |= decide(row, LEAD + 32u * index + i) << (31u - i);
  }
  return vec3u(32u * index, count, bits);
}
