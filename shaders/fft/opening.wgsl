// The first pass of a transform, for one column. Each phase turns the values that are `held` on by one step of their
// ramps, folds them onto RADIX points, and transforms those. With one round they are the inputs; else see rounds.wgsl.

fn nextPhase(phase: u32, column: u32) -> array<vec2f, RADIX> {
  // The step comes before the use, so that a value and its successor are never both alive.
  if (PHASES == ROUNDS || phase < ROUNDS) {
    beginRound(phase, column);
  } else {
    @unroll for (var i = 0u; i < HELD; i++) {
      held[i] = multiply(held[i], STEPS[i]);
    }
  }
  var points: array<vec2f, RADIX>;
  @unroll for (var i = 0u; i < HELD; i++) {
    if (i < RADIX) {
      points[i % RADIX] = held[i];
    } else {
      points[i % RADIX] += held[i];
    }
  }
  return dft(points);
}
