// Hands the results of the first pass to workgroup memory.

fn complete(row: u32, phase: u32, lane: u32, points: array<vec2f, RADIX>, summary: vec2f) -> vec2f {
  workgroupBarrier();
  @unroll for (var m = 0u; m < RADIX; m++) {
    write(row, lane + m * LANES, points[m]);
  }
  return summary;
}
