// The receiver divides by the mean gain of amplify.wgsl, as it does by the channel's.

fn load(row: u32, index: u32) -> vec2f {
  return input(row, index) / guide[3];
}
