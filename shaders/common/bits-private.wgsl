// Bits kept in registers, for an invocation that has a row to itself and asks for words by constant indices.

extern const VECTORS: u32;
extern fn vector(row: u32, index: u32) -> vec4u;

var<private> words: array<u32, 4u * VECTORS>;

fn prepare(row: u32, team: u32, lane: u32) {
  @unroll for (var index = 0u; index < VECTORS; index++) {
    let bits = vector(row, index);
    @unroll for (var i = 0u; i < 4u; i++) {
      words[4u * index + i] = bits[i];
    }
  }
}

fn word(row: u32, index: u32) -> u32 {
  return words[index];
}
