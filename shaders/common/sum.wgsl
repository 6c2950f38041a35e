// A sink that adds up each row, and keeps the total.

extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;

fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  return summary + value;
}

fn merge(a: vec2f, b: vec2f) -> vec2f {
  return a + b;
}

fn finish(row: u32, summary: vec2f) {
  _ = keep(row, 0u, summary, vec2f());
}
