// Stand-ins for the hooks that a kernel offers and a stage does not need.

fn prepare(row: u32, team: u32, lane: u32) {}

fn merge(a: vec2f, b: vec2f) -> vec2f {
  return a;
}

fn finish(row: u32, summary: vec2f) {}

fn ceilingOf(row: u32) -> f32 {
  return 0.0;
}

fn visit(row: u32, column: u32) {}

fn word(row: u32, index: u32) -> u32 {
  return 0u;
}
