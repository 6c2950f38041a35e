// Codes whose words are PSK points: the encoder, and the steps round the search for the likeliest word.

extern const LENGTH, MESSAGE_BITS, CHOICE_BITS, CHOICES, WORDS: u32;
extern fn word(row: u32, index: u32) -> u32;
extern fn point(label: u32) -> vec2f;
extern fn digit(row: u32, coset: u32, start: u32, position: u32) -> u32;
extern fn field(row: u32, start: u32, count: u32) -> u32;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn noise(row: u32, index: u32) -> f32;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn likeliest(row: u32, index: u32) -> vec2f;

// The number that `count` bits of a row spell, for a count up to 32.
fn readField(row: u32, start: u32, count: u32) -> u32 {
  let bits = straddle(word(row, start / 32u), word(row, (start + max(count, 1u) - 1u) / 32u), start % 32u);
  return select(bits >> ((32u - count) % 32u), 0u, count == 0u);
}

// The points of a row of words. A word's message is CHOICE_BITS that pick one of CHOICES, and then any free bits.
fn encoded(row: u32, index: u32) -> vec2f {
  let start = index / LENGTH * MESSAGE_BITS;
  return point(digit(row, field(row, start, CHOICE_BITS) % CHOICES, start + CHOICE_BITS, index % LENGTH));
}

// Each received point over its noise variance. The likeliest PSK word is the one that correlates best with these.
fn overNoise(row: u32, index: u32) -> vec2f {
  return input(row, index) / noise(row, index);
}

// A sink for (correlation, message + 1) that keeps the highest of each row; a tie goes to the lowest message.
// The summary of nothing has the message 0.
fn merge(a: vec2f, b: vec2f) -> vec2f {
  return select(a, b, a.y == 0.0 || (b.y > 0.0 && (b.x > a.x || (b.x == a.x && b.y < a.y))));
}

fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  return merge(summary, value);
}

fn finish(row: u32, summary: vec2f) {
  _ = keep(row, 0u, summary, vec2f());
}

// The message that `finish` kept for each of a row's WORDS.
fn piece(row: u32, index: u32) -> vec3u {
  let message = u32(likeliest(row * WORDS + index, 0u).y) - 1u;
  return vec3u(index * MESSAGE_BITS, MESSAGE_BITS, message << (32u - MESSAGE_BITS));
}
