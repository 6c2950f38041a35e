// The phase of each received sample; or with UNWRAP its step from the one before, which is the unwrapped phase's.

fn load(row: u32, time: u32) -> vec2f {
  let value = input(row, time);
  if (UNWRAP) {
    return vec2f(angleOf(multiply(value, conjugate(input(row, max(time, 1u) - 1u)))), 0.0);
  }
  return vec2f(angleOf(value), 0.0);
}
