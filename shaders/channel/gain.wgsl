// The gain of one of PATHS paths between antennas, for one use of the channel: 1 without fading, and otherwise
// complex Gaussian, the same for all bins unless SELECTIVE.

fn gain(slot: u32, path: u32, bin: u32) -> vec2f {
  if (!FADING) {
    return vec2f(1.0, 0.0);
  }
  return gaussian(slot, select(0u, bin, SELECTIVE) * PATHS + path);
}
