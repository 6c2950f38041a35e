// A receiver reads a method's choices from the signalling subcarriers, whose known values the method has changed with the data.
//   input(row, position) and noise(row, position): the equalised subcarriers.
//   signalling: [digit][repetition], each the position of a subcarrier times 2, plus 1 where its value is negative.
//   choices: the WORDS words of each symbol that were sent.
//   detected: the choices as the receiver reads them, in the same layout.

extern const REPETITIONS, DIGITS, ANTENNAS, DIGIT_BITS, LAST_CANDIDATE, WORDS: u32;
extern var signalling, detected, choices: array<u32>;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn noise(row: u32, index: u32) -> f32;

// The maximal-ratio combination of a digit's subcarriers, each over its sign.
fn combined(row: u32, digit: u32) -> vec2f {
  var total = vec2f();
  for (var copy = 0u; copy < REPETITIONS; copy++) {
    let entry = signalling[digit * REPETITIONS + copy];
    let position = entry / 2u;
    total += input(row, position) * (select(1.0, -1.0, entry % 2u == 1u) / (noise(row, position) + 1e-20));
  }
  return total;
}

// The number of quarter turns to the nearest axis.
fn nearestAxis(value: vec2f) -> u32 {
  return select(2u * u32(value.x < 0.0), 1u + 2u * u32(value.y < 0.0), abs(value.y) > abs(value.x));
}

// SLM and PTS: a digit of one bit is a half turn, and one of two bits counts quarter turns. The second antenna starts at j.
fn readRotation(row: u32, column: u32) {
  var candidate = 0u;
  for (var digit = 0u; digit < DIGITS; digit++) {
    let value = rotated(combined(row, digit), 4u - row % ANTENNAS);
    candidate |= select(u32(value.x < 0.0), nearestAxis(value), DIGIT_BITS == 2u) << (DIGIT_BITS * digit);
  }
  detected[row] = min(candidate, LAST_CANDIDATE);
}

// SS-CARI: a pair of antennas starts at (1, j). Bit 0 of a choice negates it, and bit 1 swaps it.
fn readSwaps(pair: u32, word: u32) {
  var found = 0u;
  for (var digit = 16u * word; digit < min(DIGITS, 16u * word + 16u); digit++) {
    let first = combined(2u * pair, digit);
    let second = combined(2u * pair + 1u, digit);
    let axis = nearestAxis(vec2f(first.x + second.y, first.y + second.x));
    found |= (axis % 2u * 2u + axis / 2u) << (2u * (digit % 16u));
  }
  detected[pair * WORDS + word] = found;
}

// 1 for a symbol of whose choices any was misread.
fn misreadChoices(row: u32, index: u32) -> vec2f {
  var wrong = 0u;
  for (var word = row * WORDS; word < (row + 1u) * WORDS; word++) {
    wrong |= detected[word] ^ choices[word];
  }
  return vec2f(f32(wrong != 0u), 0.0);
}
