// Counts the errors of decoded bits.

extern const FIRST_DATA_BIT, ROWS, FIRST_ROW, ROW_STEP, COUNTERS, FIRST_COUNTER: u32;
extern fn piece(row: u32, index: u32) -> vec3u;
extern fn sent(row: u32, index: u32) -> u32;
extern fn rowErrors(row: u32, index: u32) -> vec2f;
extern fn tallyOf(frame: u32) -> u32;
extern fn count(counter: u32, amount: u32);

// The wrong bits in one piece of a decoder's output, as a value that a reduction can add up.
fn pieceErrors(row: u32, index: u32) -> vec2f {
  let decided = piece(row, index);
  let first = FIRST_DATA_BIT + decided.x;
  let truth = straddle(sent(row, first / 32u), sent(row, first / 32u + 1u), first % 32u);
  return vec2f(f32(countOneBits((decided.z ^ truth) & leadingOnes(i32(decided.y)))), 0.0);
}

// An invocation counts the errors of one trial: every ROW_STEP-th of ROWS codewords that shared a channel.
// Their squares give the interval.
fn visit(trial: u32, column: u32) {
  var bits = 0u;
  var frames = 0u;
  for (var row = trial * ROWS + FIRST_ROW; row < (trial + 1u) * ROWS; row += ROW_STEP) {
    let wrong = u32(rowErrors(row, 0u).x);
    bits += wrong;
    frames += min(wrong, 1u);
  }
  if (bits > 0u) {
    // The square of the bits may pass 32 bits, so it is kept as three products of halves.
    let low = bits & 0xffffu;
    let high = bits >> 16u;
    var amounts = array(frames, frames * frames, bits, low * low, low * high, high * high);
    let first = tallyOf(trial) * COUNTERS + FIRST_COUNTER;
    for (var i = 0u; i < 6u; i++) {
      count(first + i, amounts[i]);
    }
  }
}
