// The correlation of a received word with one message of list.wgsl.

fn guess(word: u32, message: u32) -> vec2f {
  var correlation = 0.0;
  @rolled for (var place = 0u; place < LENGTH; place++) {
    correlation += dot(weighed(word / WORDS, word % WORDS * LENGTH + place), point(digits[message * LENGTH + place]));
  }
  return vec2f(correlation, f32(message + 1u));
}
