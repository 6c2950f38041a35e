// The equaliser of one antenna at each end: zero forcing.
// Expects: received(block, slot, receiver, index); gain(block, path, bin), the channel's estimate;
//   INTERFERENCE, a power that counts as noise; `batch.parameter`, which is N0.
// Also expects the functions multiply, conjugate.

fn equalised(row: u32, index: u32) -> vec2f {
  let h = gain(row, 0u, index);
  return multiply(conjugate(h), received(row, 0u, 0u, index)) / power(h);
}

fn noise(row: u32, bin: u32) -> f32 {
  return (batch.parameter + INTERFERENCE) / power(gain(row, 0u, bin));
}
