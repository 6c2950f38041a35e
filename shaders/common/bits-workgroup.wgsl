// Bits kept in workgroup memory, [team][word]. The LANES invocations of a team make one row between them.

extern const VECTORS, TEAMS, LANES: u32;
extern fn vector(row: u32, index: u32) -> vec4u;

var<workgroup> words: array<u32, 4u * VECTORS * TEAMS>;
var<private> firstWord: u32;

fn prepare(row: u32, team: u32, lane: u32) {
  firstWord = 4u * VECTORS * team;
  workgroupBarrier();
  for (var index = lane; index < VECTORS; index += LANES) {
    let bits = vector(row, index);
    @unroll for (var i = 0u; i < 4u; i++) {
      words[firstWord + 4u * index + i] = bits[i];
    }
  }
  workgroupBarrier();
}

fn word(row: u32, index: u32) -> u32 {
  return words[firstWord + index];
}
