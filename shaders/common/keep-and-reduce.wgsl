// A sink that keeps each value, and hands it on to a sink that reduces.

fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  _ = keep(row, index, value, summary);
  return next(row, index, value, summary);
}
