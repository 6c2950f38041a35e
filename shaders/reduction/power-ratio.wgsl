// The ratio of a row's mean power after a method to before it; and the gain that restores the power, times parameter 0.

extern fn after(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, index: u32) -> vec2f;
extern fn parameter(index: u32) -> f32;

fn ratio(row: u32, index: u32) -> vec2f {
  return vec2f(after(row, 0u).y / before(row, 0u).y, 0.0);
}

fn gain(row: u32, index: u32) -> vec2f {
  return vec2f(parameter(0u) * sqrt(before(row, 0u).y / after(row, 0u).y), 0.0);
}

// 1 for a row that is all zeros, or has an infinity or a NaN.
fn fault(row: u32, index: u32) -> vec2f {
  let mean = after(row, 0u).y;
  return vec2f(f32(!isFinite(mean) || mean < 0x1p-126f), 0.0);
}
