// An invocation draws one subcarrier's point X, with a probability in proportion to exp(λ·Re(share) − μ·|share|²),
// where its share of the aimed sample is amplitude·X·exp(j(2π·frequency·time − phase)). QAM is drawn an axis at a time.

extern const AXIS_POINTS: u32;
extern const POINTS: array<vec2f>;
extern const SCALE: f32;
extern const SQUARE: bool;
extern var aims: array<vec4u>;
extern var subcarriers: array<vec2f>;
extern fn direction(word: u32) -> vec2f;
extern fn random(row: u32, index: u32) -> vec4u;

fn drawFrom(pull: vec2f, penalty: f32, word: u32) -> vec2f {
  var exponents: array<f32, AXIS_POINTS>;
  var highest = -3e38;
  @unroll for (var i = 0u; i < AXIS_POINTS; i++) {
    exponents[i] = dot(POINTS[i], pull) - penalty * dot(POINTS[i], POINTS[i]);
    highest = max(highest, exponents[i]);
  }
  var bounds: array<f32, AXIS_POINTS>;
  var total = 0.0;
  @unroll for (var i = 0u; i < AXIS_POINTS; i++) {
    bounds[i] = total;
    total += exp(exponents[i] - highest);
  }
  let drawn = total * f32(word) * 0x1p-32f;
  var point = POINTS[0];
  @unroll for (var i = 1u; i < AXIS_POINTS; i++) {
    point = select(point, POINTS[i], drawn >= bounds[i]);
  }
  return point;
}

fn load(row: u32, index: u32) -> vec2f {
  let aim = aims[row];
  let weight = subcarriers[index].x;
  let amplitude = weight * SCALE;
  let turn = bitcast<u32>(i32(subcarriers[index].y)) * aim.z - aim.w;
  let pull = conjugate(direction(turn)) * (bitcast<f32>(aim.x) * amplitude);
  let penalty = bitcast<f32>(aim.y) * amplitude * amplitude;
  let words = random(row, 1u + index);
  if (SQUARE) {
    return weight * vec2f(drawFrom(vec2f(pull.x, 0.0), penalty, words.x).x, drawFrom(vec2f(pull.y, 0.0), penalty, words.y).x);
  }
  return weight * drawFrom(pull, 0.0, words.x);
}
