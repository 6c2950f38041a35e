// Without a code, a bit is the sign of its LLR. An invocation decides one word.

extern const LENGTH: u32;
extern fn llr(row: u32, index: u32) -> f32;

fn piece(row: u32, index: u32) -> vec3u {
  let count = min(32u, LENGTH - 32u * index);
  var bits = 0u;
  for (var i = 0u; i < count; i++) {
    bits |= u32(llr(row, 32u * index + i) < 0.0) << (31u - i);
  }
  return vec3u(32u * index, count, bits);
}
