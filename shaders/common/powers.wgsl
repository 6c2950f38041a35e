// A sink that finds each row's peak and mean power. The summary is (largest |x|², Σ|x|²).

extern const LENGTH: u32;
extern fn report(row: u32, peak: f32, mean: f32);
extern fn known(row: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn next(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f;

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

// Reports powers that an earlier kernel found.
fn reportKnown(row: u32, column: u32) {
  let powers = known(row, 0u);
  report(row, powers.x, powers.y);
}

// A `report` that keeps the powers for later kernels.
fn keepReport(row: u32, peak: f32, mean: f32) {
  _ = keep(row, 0u, vec2f(peak, mean), vec2f());
}

// A sink that hands each value to two others: `keep`, which stores it, and `next`, which reduces.
fn keepAndConsume(row: u32, time: u32, value: vec2f, summary: vec2f) -> vec2f {
  _ = keep(row, time, value, summary);
  return next(row, time, value, summary);
}
