// A sink for a symbol's autocorrelation. It counts Λ = 1 + (2/ρ[0])·Σ|ρ[l]|.
// The summary is (ρ[0], Σ|ρ[l]| over 0 < l < N).

extern const SUBCARRIERS: u32;
extern fn record(histogram: u32, powerRatio: f32);
extern fn setOf(row: u32) -> u32;

fn consume(row: u32, lag: u32, value: vec2f, summary: vec2f) -> vec2f {
  return summary + vec2f(select(0.0, value.x, lag == 0u), select(0.0, length(value), lag > 0u && lag < SUBCARRIERS));
}

fn merge(a: vec2f, b: vec2f) -> vec2f {
  return a + b;
}

fn finish(row: u32, summary: vec2f) {
  record(setOf(row), 1.0 + 2.0 * summary.y / summary.x);
}
