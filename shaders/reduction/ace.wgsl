// An iteration of active constellation extension by smart gradient projection (Krongold and Jones, 2003).
// x is a symbol's signal, and c that of the moves which its subcarriers are allowed.
//   parameter: the level over the rms, and for PSK the cosine and sine of half a sector.
//   powers(row, 0u): the symbol's peak and mean power before any iteration.
//   points(row, k): the original subcarriers.
//   signal(row, time): x.
//   moves(row, index): c or its subcarriers.
//   highest(row, 0u) and fastestRate(row, 0u): from the two reductions.
//   bounds: for each subcarrier the amplitude past which a point of QAM is an outer one, or 0 without data.

extern const IS_QAM: bool;
extern var bounds: array<vec2f>;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn parameter(index: u32) -> f32;
extern fn powers(row: u32, index: u32) -> vec2f;
extern fn points(row: u32, index: u32) -> vec2f;
extern fn signal(row: u32, index: u32) -> vec2f;
extern fn moves(row: u32, index: u32) -> vec2f;
extern fn highest(row: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn fastestRate(row: u32, index: u32) -> vec2f;

fn clippingError(row: u32, time: u32) -> vec2f {
  let x = input(row, time);
  return x * (inverseSqrt(max(power(x / parameter(0u)) / powers(row, 0u).y, 1.0)) - 1.0);
}

// The projection of a subcarrier's error onto its point's allowed extension region.
fn allowedMove(row: u32, k: u32) -> vec2f {
  let error = input(row, k);
  let point = points(row, k);
  let bound = bounds[k].x;
  if (IS_QAM) {
    return select(vec2f(), error, (abs(point) > vec2f(bound)) & (error * point > vec2f()) & vec2(bound > 0.0));
  }
  // For PSK the region is a sector about the point's own direction.
  let outwards = point * inverseSqrt(max(power(point), 1e-30));
  let turned = multiply(error, conjugate(outwards));
  let edge = vec2f(parameter(1u), select(parameter(2u), -parameter(2u), turned.y < 0.0));
  let inside = abs(turned.y) * parameter(1u) <= turned.x * parameter(2u);
  return select(vec2f(), multiply(select(edge * max(dot(turned, edge), 0.0), turned, inside), outwards), bound > 0.0);
}

// (|x|, g), where g is the rate at which |x| grows along c.
fn growth(row: u32, time: u32) -> vec2f {
  let x = signal(row, time);
  let amplitude = sqrt(max(power(x), 1e-30));
  return vec2f(amplitude, dot(x, moves(row, time)) / amplitude);
}

// The reciprocal of the step at which a growing sample meets the highest one as that falls. 0 where they never meet.
fn closingRate(row: u32, time: u32) -> vec2f {
  let own = growth(row, time);
  let peak = highest(row, 0u);
  let rate = (own.y - peak.y) / max(peak.x - own.x, 1e-20);
  return vec2f(select(0.0, rate, own.y > 0.0 && peak.y < 0.0), 0.0);
}

// A sink that keeps the value with the largest first part.
fn merge(a: vec2f, b: vec2f) -> vec2f {
  return select(a, b, b.x > a.x);
}

fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  return merge(summary, value);
}

fn finish(row: u32, summary: vec2f) {
  _ = keep(row, 0u, summary, vec2f());
}

fn moved(row: u32, index: u32) -> vec2f {
  let rate = fastestRate(row, 0u).x;
  return input(row, index) + moves(row, index) * select(0.0, 1.0 / max(rate, 1e-30), rate > 0.0);
}
