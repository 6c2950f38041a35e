// The first pass of a transform, for one column: inputs column, column + COLUMNS, column + 2·COLUMNS, ...
// They are loaded once and stay in registers. Each phase folds them onto RADIX points, transforms those, and
// turns every input on by one step of its ramp, ready for the next phase.

var<private> inputs: array<vec2f, INPUTS>;

fn gather(row: u32, column: u32) {
  @unroll for (var i = 0u; i < INPUTS; i++) {
    let index = column + i * COLUMNS;
    if ((i + 1u) * COLUMNS <= COUNT) {
      inputs[i] = twist(i, load(row, index));
    } else {
      inputs[i] = select(vec2f(), twist(i, load(row, min(index, COUNT - 1u))), index < COUNT);
    }
  }
}

fn nextPhase() -> array<vec2f, RADIX> {
  var points: array<vec2f, RADIX>;
  @unroll for (var i = 0u; i < INPUTS; i++) {
    if (i < RADIX) {
      points[i % RADIX] = inputs[i];
    } else {
      points[i % RADIX] += inputs[i];
    }
    if (PHASES > 1u) {
      inputs[i] = multiply(inputs[i], STEPS[i]);
    }
  }
  return dft(points);
}
