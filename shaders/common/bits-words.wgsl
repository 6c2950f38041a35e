// An invocation makes one word of bits, and keeps it in a buffer, [row][word].

fn visit(row: u32, index: u32) {
  words[WORDS * row + index] = word(row, index);
}
