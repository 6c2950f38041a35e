// Linear up to saturation, and flat from there.

fn gain(inputPower: f32) -> vec2f {
  return vec2f(inverseSqrt(max(inputPower, 1.0)), 0.0);
}
