// A sink for the interference on each bin. It keeps a symbol's largest ratio of interference to carrier power,
// which is CARRIER times the power of the bin's point. An empty bin has no ratio.

extern const CARRIER, EMPTY: f32;
extern fn sent(row: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;

fn consume(row: u32, bin: u32, interference: vec2f, summary: vec2f) -> vec2f {
  let own = CARRIER * power(sent(row, bin));
  return vec2f(larger(summary.x, select(0.0, power(interference) / max(own, EMPTY), own > EMPTY)), 0.0);
}

fn merge(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(larger(a.x, b.x), 0.0);
}

fn finish(row: u32, summary: vec2f) {
  _ = keep(row, 0u, summary, vec2f());
}
