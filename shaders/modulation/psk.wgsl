// Phase-shift keying. The point at position m is the product of TURNS[i] = exp(j2π·2^i/M) over the bits of m.

extern const GRAY: bool;
extern const LOW_BITS: u32;
extern const TURNS: array<vec2f>;

fn point(label: u32) -> vec2f {
  var position = label;
  if (GRAY) {
    position ^= position >> 1u;
    position ^= position >> 2u;
  }
  var value = vec2f(1.0, 0.0);
  @unroll for (var i = 0u; i < LOW_BITS; i++) {
    value = select(value, multiply(value, TURNS[i]), (position & (1u << i)) != 0u);
  }
  return select(value, -value, (position & (1u << LOW_BITS)) != 0u);
}
