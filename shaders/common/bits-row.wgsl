// A whole row of bits in one invocation's registers, as an array of WORDS.
// Expects the functions word, input, change; the buffer words, [row][word].

fn loaded(row: u32) -> array<u32, WORDS> {
  var own: array<u32, WORDS>;
  @unroll for (var i = 0u; i < WORDS; i++) {
    own[i] = word(row, i);
  }
  return own;
}

fn changed(row: u32) -> array<u32, WORDS> {
  return change(input(row));
}

fn store(row: u32, column: u32) {
  let own = input(row);
  @unroll for (var i = 0u; i < WORDS; i++) {
    words[WORDS * row + i] = own[i];
  }
}
