// In place of random bits, the frame's own number. Its rows spell it out, the first with the highest LENGTH bits.

extern const ROWS, LENGTH: u32;

fn vector(row: u32, index: u32) -> vec4u {
  let low = batch.firstFrame.x + row / ROWS;
  let high = batch.firstFrame.y + u32(low < batch.firstFrame.x);
  let shift = 64u - LENGTH * (ROWS - row % ROWS);
  let near = vec2u(straddle(high, low, shift % 32u), low << (shift % 32u));
  return vec4u(select(near, vec2u(near.y, 0u), shift >= 32u), 0u, 0u);
}
