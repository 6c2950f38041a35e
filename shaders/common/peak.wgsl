// A sink that finds each row's peak and mean power. The summary is (largest |x|², Σ|x|²).

fn consume(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f {
  let instant = power(value);
  return vec2f(larger(summary.x, instant), summary.y + instant);
}

fn merge(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(larger(a.x, b.x), a.y + b.y);
}

fn finish(row: u32, summary: vec2f) {
  report(row, summary.x, summary.y / f32(LENGTH));
}
