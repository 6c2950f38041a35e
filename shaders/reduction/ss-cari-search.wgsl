// The whole SS-CARI search, from the signals of the rows of ss-cari-parts.wgsl. A workgroup has one pair, and lane l
// keeps the samples l + i·LANES of both antennas in registers. Past the end, a lane repeats the last sample.

extern const ROWS_A_PAIR, LANES, POINTS, PAIRS, OWNED, SUBBLOCKS, CHOICE_WORDS: u32;
extern alias Peaks;
extern var subblockEnergies: array<vec4f>;
extern var choices: array<u32>;
extern fn parts(row: u32, index: u32) -> vec2f;
extern fn changed(x: vec2f, s: vec2f, d: vec2f, choice: u32) -> vec2f;
extern fn choose(peaks: Peaks, energies: vec2f, surplus: f32) -> u32;
extern fn overLanes(own: Peaks, lane: u32) -> Peaks;
extern fn energiesAfter(energies: vec2f, surplus: f32, choice: u32) -> vec2f;
extern fn withChoice(word: u32, subblock: u32, choice: u32) -> u32;

fn partAt(pair: u32, row: u32, lane: u32, i: u32) -> vec2f {
  return parts(pair * ROWS_A_PAIR + row, min(lane + i * LANES, POINTS - 1u));
}

fn run(pair: u32, lane: u32) {
  if (pair >= batch.frames * PAIRS) {
    return;
  }
  var x1: array<vec2f, OWNED>;
  var x2: array<vec2f, OWNED>;
  @unroll for (var i = 0u; i < OWNED; i++) {
    x1[i] = partAt(pair, 0u, lane, i);
    x2[i] = partAt(pair, 1u, lane, i);
  }
  var energies = vec2f();
  for (var subblock = 0u; subblock < SUBBLOCKS; subblock++) {
    energies += subblockEnergies[pair * SUBBLOCKS + subblock].xy;
  }

  var word = 0u;
  for (var subblock = 0u; subblock < SUBBLOCKS; subblock++) {
    var s: array<vec2f, OWNED>;
    var d: array<vec2f, OWNED>;
    var peaks: Peaks;
    @unroll for (var i = 0u; i < OWNED; i++) {
      s[i] = partAt(pair, 2u * subblock + 2u, lane, i);
      d[i] = partAt(pair, 2u * subblock + 3u, lane, i);
      @unroll for (var choice = 0u; choice < 4u; choice++) {
        peaks[0][choice] = larger(peaks[0][choice], power(changed(x1[i], s[i], d[i], choice)));
        peaks[1][choice] = larger(peaks[1][choice], power(changed(x2[i], s[i], -d[i], choice)));
      }
    }
    let surplus = subblockEnergies[pair * SUBBLOCKS + subblock].z;
    let choice = choose(overLanes(peaks, lane), energies, surplus);
    energies = energiesAfter(energies, surplus, choice);
    @unroll for (var i = 0u; i < OWNED; i++) {
      x1[i] = changed(x1[i], s[i], d[i], choice);
      x2[i] = changed(x2[i], s[i], -d[i], choice);
    }
    word = withChoice(word, subblock, choice);
    if (lane == 0u && (subblock % 16u == 15u || subblock == SUBBLOCKS - 1u)) {
      choices[pair * CHOICE_WORDS + subblock / 16u] = word;
    }
  }
}
