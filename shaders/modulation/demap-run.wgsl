// An invocation demaps RUN neighbouring points. All are loaded before any is written, so that the compiler can share
// their random words. RUN is a power of 2. What is loaded past the end of a row is dropped.
// Expects the functions load, demapPoint; the constants RUN, LENGTH.

fn visit(row: u32, column: u32) {
  var points: array<vec2f, RUN>;
  @unroll for (var i = 0u; i < RUN; i++) {
    points[i] = load(row, (RUN * column) | i);
  }
  @unroll for (var i = 0u; i < RUN; i++) {
    if (LENGTH % RUN == 0u || RUN * column + i < LENGTH) {
      demapPoint(row, RUN * column + i, points[i]);
    }
  }
}
