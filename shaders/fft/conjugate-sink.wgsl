// The second conjugation of a forward transform, with its scale.

fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  return next(row, index, conjugate(value) * SCALE, summary);
}
