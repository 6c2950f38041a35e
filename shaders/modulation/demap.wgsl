// The demapper. It turns one received point into BITS log-likelihood ratios: [row][point][bit].
// Square QAM is two real constellations of AXIS_BITS each; PSK is one complex one.
// Expects the functions maxStar, noise; the buffer llrs; the constants AXIS_BITS, AXIS_POINTS, POINTS, LENGTH, BITS.

fn demap(received: vec2f, confidence: f32, first: u32) {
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
  @unroll for (var i = 0u; i < AXIS_BITS; i++) {
    llrs[first + i] = costs[i][1] - costs[i][0];
  }
}

fn demapPoint(row: u32, index: u32, received: vec2f) {
  let confidence = 1.0 / noise(row, index);
  let first = (row * LENGTH + index) * BITS;
  if (AXIS_BITS == BITS) {
    demap(received, confidence, first);
  } else {
    demap(vec2f(received.x, 0.0), confidence, first);
    demap(vec2f(received.y, 0.0), confidence, first + AXIS_BITS);
  }
}
