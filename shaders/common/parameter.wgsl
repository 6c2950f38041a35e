// A block's numbers are data, not constants, so that a sweep over them compiles once.

extern var parameters: array<vec2f>;

fn parameter(index: u32) -> f32 {
  return parameters[index].x;
}
