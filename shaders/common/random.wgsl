// Random words that depend only on the seed, the stream, the 64-bit frame number and the position within the frame.

extern const ROWS, STREAM: u32;
extern fn threefry(counter: vec4u, key: vec4u) -> vec4u;

fn vector(row: u32, index: u32) -> vec4u {
  let low = batch.firstFrame.x + row / ROWS;
  let high = batch.firstFrame.y + u32(low < batch.firstFrame.x);
  return threefry(vec4u(low, high, row % ROWS, index), vec4u(batch.seed, STREAM, 0u));
}
