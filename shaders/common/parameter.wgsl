// A block's numbers are data, not constants, so that a sweep over them compiles once.
// Expects the buffer parameters.

fn parameter(index: u32) -> f32 {
  return parameters[index].x;
}
