// A scrambler adds a sequence to each row of bits. An invocation of `sequenceVector` makes four words of it.
//   table: [part][vector], with what each of the STATE_BITS adds to the sequence, and last the sequence of state 0.
//   FIRST_STATE and STATES: the range that a row's state is drawn from.
//   sequence(row, word): reads the output of `sequenceVector`.
//   decided(row, index): a decoder's pieces, which begin at FIRST_BIT of a row.

extern const FIRST_STATE, STATES, STATE_BITS, VECTORS, FIRST_BIT: u32;
extern var table: array<vec4u>;
extern fn random(row: u32, index: u32) -> vec4u;
extern fn input(row: u32, index: u32) -> vec4u;
extern fn sequence(row: u32, index: u32) -> u32;
extern fn decided(row: u32, index: u32) -> vec3u;
extern fn received(row: u32, index: u32) -> f32;

fn sequenceVector(row: u32, index: u32) -> vec4u {
  let state = FIRST_STATE + random(row, 0u).x % STATES;
  var bits = table[STATE_BITS * VECTORS + index];
  for (var left = state; left != 0u; left &= left - 1u) {
    bits ^= table[countTrailingZeros(left) * VECTORS + index];
  }
  return bits;
}

fn scrambled(row: u32, index: u32) -> vec4u {
  let first = 4u * index;
  return input(row, index) ^ vec4u(sequence(row, first), sequence(row, first + 1u), sequence(row, first + 2u), sequence(row, first + 3u));
}

fn piece(row: u32, index: u32) -> vec3u {
  let own = decided(row, index);
  let position = FIRST_BIT + own.x;
  return vec3u(own.xy, own.z ^ straddle(sequence(row, position / 32u), sequence(row, position / 32u + 1u), position % 32u));
}

fn llr(row: u32, index: u32) -> f32 {
  return received(row, index) * select(1.0, -1.0, ((sequence(row, index / 32u) << (index % 32u)) >> 31u) == 1u);
}
