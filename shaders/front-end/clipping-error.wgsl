// The two ends of a pass of clipping and filtering on the stream.
//   parameter(0u): the threshold's amplitude.
//   filtered(row, time): the error after its filter.

extern fn input(row: u32, index: u32) -> vec2f;
extern fn parameter(index: u32) -> f32;
extern fn filtered(row: u32, index: u32) -> vec2f;

// What clipping would add to a sample.
fn clippingError(row: u32, time: u32) -> vec2f {
  let x = input(row, time);
  return x * (inverseSqrt(max(power(x / parameter(0u)), 1.0)) - 1.0);
}

fn corrected(row: u32, time: u32) -> vec2f {
  return input(row, time) + filtered(row, time);
}
