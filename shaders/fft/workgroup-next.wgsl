// Adds one pass to those before it. The lanes of a team share out its BUTTERFLIES.

fn complete(row: u32, phase: u32, lane: u32, points: array<vec2f, RADIX>, before: vec2f) -> vec2f {
  var summary = earlierPasses(row, phase, lane, points, before);
  workgroupBarrier();
  for (var index = lane; index < BUTTERFLIES; index += LANES) {
    summary = butterfly(row, phase * BUTTERFLIES + index, summary);
  }
  return summary;
}
