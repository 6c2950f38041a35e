// The sink of the shorter transforms that follow split.wgsl: PARTS of their rows interleave into one.

fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  return next(row / PARTS, row % PARTS + PARTS * index, value, summary);
}

fn finish(row: u32, summary: vec2f) {
  emit(row / PARTS, row % PARTS, summary);
}
