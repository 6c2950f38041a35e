// A code that is a list of words.

extern const LENGTH, WORDS: u32;
extern var digits: array<u32>;
@reread extern fn weighed(row: u32, index: u32) -> vec2f;
extern fn point(label: u32) -> vec2f;

// `digits` is [message][position].
fn digit(row: u32, choice: u32, start: u32, position: u32) -> u32 {
  return digits[choice * LENGTH + position];
}

// The correlation of a received word with one message.
fn guess(word: u32, message: u32) -> vec2f {
  var correlation = 0.0;
  for (var position = 0u; position < LENGTH; position++) {
    correlation += dot(weighed(word / WORDS, word % WORDS * LENGTH + position), point(digits[message * LENGTH + position]));
  }
  return vec2f(correlation, f32(message + 1u));
}
