// The first pass of a transform too long for one kernel. An invocation has one column, in every phase, and writes
// its points, already twiddled, to a buffer: [row][time][column]. Each [row][time] then needs a shorter transform.

fn visit(row: u32, column: u32) {
  gather(row, column);
  let ratio = roots[column * PHASES];
  for (var phase = 0u; phase < PHASES; phase++) {
    let points = nextPhase(phase, column);
    var twiddle = roots[column * phase];
    @unroll for (var m = 0u; m < RADIX; m++) {
      _ = keep(row * (PHASES * RADIX) + phase + PHASES * m, column, multiply(points[m], twiddle), vec2f());
      twiddle = multiply(twiddle, ratio);
    }
  }
}
