// An invocation puts one word of the lower decoder's decisions back in order.

extern const LENGTH, STEPS, ITERATIONS, ITERATION, DECISION_WORDS: u32;
extern var destinations: array<vec4u>;
extern var decisions: array<u32>;

fn piece(row: u32, index: u32) -> vec3u {
  let count = min(32u, LENGTH - 32u * index);
  var bits = 0u;
  for (var first = 0u; first < count; first += 4u) {
    let positions = destinations[(32u * index + first) / 4u];
    @unroll for (var i = 0u; i < 4u; i++) {
      let position = min(positions[i], STEPS - 1u);
      bits |= ((decisions[(row * ITERATIONS + ITERATION) * DECISION_WORDS + position / 32u] << (position % 32u)) & 0x80000000u) >> (first + i);
    }
  }
  return vec3u(32u * index, count, bits);
}
