// Square QAM. The first AXIS_BITS of a label choose the real part, and the rest the imaginary part.

extern const GRAY: bool;
extern const AXIS_BITS: u32;
extern const SCALE: f32;

fn level(label: u32) -> f32 {
  if (!GRAY) {
    return f32((1u << AXIS_BITS) - 1u) - 2.0 * f32(label & ((1u << AXIS_BITS) - 1u));
  }
  var value = 0.0;
  @unroll for (var i = 0u; i < AXIS_BITS; i++) {
    let magnitude = f32(1u << i) - value;
    value = select(magnitude, -magnitude, (label & (1u << i)) != 0u);
  }
  return value;
}

fn point(label: u32) -> vec2f {
  return vec2f(level(label >> AXIS_BITS), level(label)) * SCALE;
}

// A point of PAM, whose label is that of one axis.
fn realPoint(label: u32) -> vec2f {
  return vec2f(level(label) * SCALE, 0.0);
}
