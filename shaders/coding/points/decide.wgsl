// The message that likeliest.wgsl kept for each of a row's WORDS.

fn piece(row: u32, index: u32) -> vec3u {
  let message = u32(likeliest(row * WORDS + index, 0u).y) - 1u;
  return vec3u(index * MESSAGE_BITS, MESSAGE_BITS, message << (32u - MESSAGE_BITS));
}
