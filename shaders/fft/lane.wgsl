// No exchange: one invocation has the whole row, and the first pass is the last.

fn setUp(team: u32, lane: u32) {}

fn complete(row: u32, phase: u32, lane: u32, points: array<vec2f, RADIX>, before: vec2f) -> vec2f {
  var summary = before;
  @unroll for (var m = 0u; m < RADIX; m++) {
    summary = consume(row, phase + PHASES * m, points[m], summary);
  }
  return summary;
}

fn combine(lane: u32, summary: vec2f) -> vec2f {
  return summary;
}
