// Stepping every input in every phase costs as much as the inputs outnumber RADIX. But in the phases of one round,
// round + ROUNDS·q, inputs that are HELD apart keep the same ratio. So a round folds those once, and steps only the sums.

var<private> held: array<vec2f, HELD>;

fn beginRound(round: u32, column: u32) {
  // A coarse step keeps the chains of products short.
  const FINE = 16u;
  let ratio = roots[round * (HELD * COLUMNS) % POINTS];
  let fine = roots[round * COLUMNS];
  let coarse = roots[round * (FINE * COLUMNS) % POINTS];
  var start = roots[round * column];
  var ramp = start;
  @unroll for (var i = 0u; i < HELD; i++) {
    // Horner's rule, from the last input that folds onto this place.
    const LAST = (INPUTS - 1u - i) / HELD;
    var sum = inputs[i + LAST * HELD];
    @unroll for (var fold = 1u; fold < FOLDS; fold++) {
      if (fold <= LAST) {
        sum = multiply(sum, ratio) + inputs[i + (LAST - min(fold, LAST)) * HELD];
      }
    }
    held[i] = multiply(sum, ramp);
    if (i % FINE == FINE - 1u) {
      start = multiply(start, coarse);
      ramp = start;
    } else {
      ramp = multiply(ramp, fine);
    }
  }
}
