// The gain of one of PATHS paths on a bin, from the inverse transform of taps.wgsl.

fn gain(slot: u32, path: u32, bin: u32) -> vec2f {
  return conjugate(responses(slot * PATHS + path, bin));
}
