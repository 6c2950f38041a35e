// A sink for (correlation, message + 1) that keeps the highest of each row; of equal ones, the lowest message.
// The summary of nothing has the message 0.

fn merge(a: vec2f, b: vec2f) -> vec2f {
  return select(a, b, a.y == 0.0 || (b.y > 0.0 && (b.x > a.x || (b.x == a.x && b.y < a.y))));
}

fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  return merge(summary, value);
}

fn finish(row: u32, summary: vec2f) {
  _ = keep(row, 0u, summary, vec2f());
}
