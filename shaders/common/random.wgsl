// Random words that depend only on the seed, the stream, the 64-bit frame number and the place within the frame.
// Expects the function threefry; the buffer batch; the constants ROWS, STREAM.

fn counterOf(row: u32, index: u32) -> vec4u {
  let low = batch.firstFrame.x + row / ROWS;
  let high = batch.firstFrame.y + u32(low < batch.firstFrame.x);
  return vec4u(low, high, row % ROWS, index);
}

fn key() -> vec4u {
  return vec4u(batch.seed, STREAM, 0u);
}

fn quad(row: u32, index: u32) -> vec4u {
  return threefry(counterOf(row, index), key());
}
