// SS-CARI with both signals in registers. A workgroup has one pair, and lane l has its samples l·SPREAD + i·LANES.
// No two bins of a subblock are equal modulo RADIX, so each of a lane's COLUMNS of RADIX samples, COLUMNS apart,
// is one short transform of the subblock.

extern const LANES, OWNED, COLUMNS, FOLDS, RADIX, PAIRS, SUBBLOCKS, CHOICE_WORDS: u32;
extern const DROPS: bool;
extern alias Peaks;
extern var choices: array<u32>;
extern fn fetch(pair: u32, group: u32, lane: u32) -> vec2f;
extern fn toneOf(pair: u32, group: u32, j: u32) -> Tone;
extern fn phaseAt(bin: u32, sample: u32) -> vec2f;
extern fn wholeDft(x: array<vec2f>) -> array<vec2f>;
extern fn overLanes(own: Peaks, lane: u32) -> Peaks;
extern fn ceilingsOf(standing: vec2f, energies: vec2f, surplus: f32) -> Peaks;
extern fn dft(x: array<vec2f>) -> array<vec2f>;
extern fn changed(x: vec2f, s: vec2f, d: vec2f, choice: u32) -> vec2f;
extern fn inAnyLane(own: u32) -> u32;
extern fn choose(peaks: Peaks, energies: vec2f, surplus: f32) -> u32;
extern fn energiesAfter(energies: vec2f, surplus: f32, choice: u32) -> vec2f;
extern fn takesSum(choice: u32) -> bool;
extern fn takesDifference(choice: u32) -> bool;
extern fn withChoice(word: u32, subblock: u32, choice: u32) -> u32;

// SPREAD is 1 modulo LANES, so each sample has one lane. It spreads a column over the symbol, so that high peaks are met early.
const SPREAD = 3u * LANES + 1u;

alias Samples = array<vec2f, OWNED>;

var<private> x1: Samples;
var<private> x2: Samples;
// The current energy and peak power of each antenna.
var<private> energies: vec2f;
var<private> standing: vec2f;

// The whole signals, from all subcarriers folded onto OWNED bins.
fn begin(pair: u32, lane: u32) {
  for (var group = 0u; group < COLUMNS * FOLDS; group++) {
    var first: array<vec2f, RADIX>;
    var second: array<vec2f, RADIX>;
    energies += fetch(pair, group, lane);
    @unroll for (var j = 0u; j < RADIX; j++) {
      let tone = toneOf(pair, group, j);
      let start = phaseAt(tone.bin, lane * SPREAD);
      first[j] = multiply(tone.first, start);
      second[j] = multiply(tone.second, start);
    }
    @unroll for (var position = 0u; position < COLUMNS; position++) {
      if (group / FOLDS == position) {
        @unroll for (var j = 0u; j < RADIX; j++) {
          x1[position * RADIX + j] += first[j];
          x2[position * RADIX + j] += second[j];
        }
      }
    }
  }
  x1 = wholeDft(x1);
  x2 = wholeDft(x2);

  var peaks: Peaks;
  @unroll for (var i = 0u; i < OWNED; i++) {
    peaks[0].x = larger(peaks[0].x, power(x1[i]));
    peaks[1].x = larger(peaks[1].x, power(x2[i]));
  }
  peaks = overLanes(peaks, lane);
  standing = vec2f(peaks[0].x, peaks[1].x);
}

// Makes one subblock's choice, and applies it. With DROPS, a choice is out once any lane finds it over its ceiling.
fn advance(pair: u32, subblock: u32, lane: u32) -> u32 {
  var sums: array<vec2f, RADIX>;
  var differences: array<vec2f, RADIX>;
  var turns: array<vec2f, RADIX>;
  let group = COLUMNS * FOLDS + subblock;
  let own = fetch(pair, group, lane);
  let surplus = own.x - own.y;
  @unroll for (var j = 0u; j < RADIX; j++) {
    let tone = toneOf(pair, group, j);
    let start = phaseAt(tone.bin, lane * SPREAD);
    sums[j] = multiply(tone.first + tone.second, start);
    differences[j] = multiply(tone.first - tone.second, start);
    turns[j] = tone.turn;
  }

  let ceilings = ceilingsOf(standing, energies, surplus);
  var s: Samples;
  var d: Samples;
  var peaks: Peaks;
  var lost = 1u;
  @unroll for (var column = 0u; column < COLUMNS; column++) {
    let sumSignal = dft(sums);
    let differenceSignal = dft(differences);
    @unroll for (var choice = 1u; choice < 4u; choice++) {
      if ((lost & (1u << choice)) == 0u) {
        @unroll for (var m = 0u; m < RADIX; m++) {
          const i = column + COLUMNS * m;
          peaks[0][choice] = larger(peaks[0][choice], power(changed(x1[i], sumSignal[m], differenceSignal[m], choice)));
          peaks[1][choice] = larger(peaks[1][choice], power(changed(x2[i], sumSignal[m], -differenceSignal[m], choice)));
        }
      }
    }
    if (DROPS && column + 1u < COLUMNS) {
      let over = select(vec4u(), vec4u(1, 2, 4, 8), (peaks[0] > ceilings[0]) | (peaks[1] > ceilings[1]));
      lost |= inAnyLane(over.y | over.z | over.w);
    }
    if (lost == 15u) {
      return 0u;
    }
    @unroll for (var m = 0u; m < RADIX; m++) {
      s[column + COLUMNS * m] = sumSignal[m];
      d[column + COLUMNS * m] = differenceSignal[m];
      sums[m] = multiply(sums[m], turns[m]);
      differences[m] = multiply(differences[m], turns[m]);
    }
  }

  peaks = overLanes(peaks, lane);
  peaks[0].x = standing.x;
  peaks[1].x = standing.y;
  let choice = choose(peaks, energies, surplus);
  let taken = vec4f(vec4u(0, 1, 2, 3) == vec4u(choice));
  standing = vec2f(dot(peaks[0], taken), dot(peaks[1], taken));
  energies = energiesAfter(energies, surplus, choice);
  if (takesSum(choice)) {
    @unroll for (var i = 0u; i < OWNED; i++) {
      x1[i] -= s[i];
      x2[i] -= s[i];
    }
  }
  if (takesDifference(choice)) {
    @unroll for (var i = 0u; i < OWNED; i++) {
      x1[i] -= d[i];
      x2[i] += d[i];
    }
  }
  return choice;
}

fn run(pair: u32, lane: u32) {
  if (pair >= batch.frames * PAIRS) {
    return;
  }
  begin(pair, lane);
  var word = 0u;
  for (var subblock = 0u; subblock < SUBBLOCKS; subblock++) {
    word = withChoice(word, subblock, advance(pair, subblock, lane));
    if (lane == 0u && (subblock % 16u == 15u || subblock == SUBBLOCKS - 1u)) {
      choices[pair * CHOICE_WORDS + subblock / 16u] = word;
    }
  }
}
