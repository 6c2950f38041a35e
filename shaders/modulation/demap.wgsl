// The demapper. It turns one received point into BITS log-likelihood ratios.
// Square QAM is two real constellations of AXIS_BITS each; PSK is one complex one.

extern const AXIS_BITS, AXIS_POINTS, BITS, AXES: u32;
extern const POINTS: array<vec2f>;
extern fn maxStar(a: f32, b: f32) -> f32;
extern fn noise(row: u32, index: u32) -> f32;

fn demap(received: vec2f, confidence: f32) -> array<f32, AXIS_BITS> {
  var costs: array<array<f32, 2>, AXIS_BITS>;
  @unroll for (var label = 0u; label < AXIS_POINTS; label++) {
    // |y − p|², less the |y|² that all points share and that would swamp the rest in a deep fade.
    const point = POINTS[label];
    let cost = (dot(point, point) - 2.0 * dot(point, received)) * confidence;
    @unroll for (var i = 0u; i < AXIS_BITS; i++) {
      const mask = 1u << (AXIS_BITS - 1u - i);
      const bit = min(label & mask, 1u);
      if ((label & ~mask) == 0u) {
        costs[i][bit] = cost;
      } else {
        costs[i][bit] = maxStar(costs[i][bit], cost);
      }
    }
  }
  var llrs: array<f32, AXIS_BITS>;
  @unroll for (var i = 0u; i < AXIS_BITS; i++) {
    llrs[i] = costs[i][1] - costs[i][0];
  }
  return llrs;
}

fn demapPoint(row: u32, index: u32, received: vec2f) -> array<f32, BITS> {
  let confidence = 1.0 / noise(row, index);
  var llrs: array<f32, BITS>;
  @unroll for (var axis = 0u; axis < AXES; axis++) {
    let own = demap(select(received, vec2f(received[axis], 0.0), AXES == 2u), confidence);
    @unroll for (var i = 0u; i < AXIS_BITS; i++) {
      llrs[AXIS_BITS * axis + i] = own[i];
    }
  }
  return llrs;
}
