// SS-CARI with both signals in registers. A workgroup has one pair, and lane l has its samples l + i·LANES.
// No two bins of a subblock are equal modulo RADIX, so each of a lane's COLUMNS of RADIX samples, COLUMNS apart,
// is one short transform of the subblock.

alias Samples = array<vec2f, OWNED>;

var<private> x1: Samples;
var<private> x2: Samples;

// The whole signals, from all subcarriers folded onto OWNED bins. Gives the energy of each antenna.
fn begin(pair: u32, lane: u32) -> vec2f {
  var energies = vec2f();
  @unroll for (var column = 0u; column < COLUMNS; column++) {
    for (var fold = 0u; fold < FOLDS; fold++) {
      let group = SUBBLOCKS + column * FOLDS + fold;
      fetch(pair, group, lane);
      @unroll for (var j = 0u; j < RADIX; j++) {
        let tone = toneOf(pair, group, j, lane);
        x1[column * RADIX + j] += multiply(tone.first, tone.start);
        x2[column * RADIX + j] += multiply(tone.second, tone.start);
        energies += vec2f(power(tone.first), power(tone.second));
      }
    }
  }
  x1 = wholeDft(x1);
  x2 = wholeDft(x2);
  return energies;
}

fn run(pair: u32, lane: u32) {
  if (pair >= batch.frames * PAIRS) {
    return;
  }
  var energies = begin(pair, lane);
  // This lane's peaks, as the signals stand.
  var standing = vec2f();
  @unroll for (var i = 0u; i < OWNED; i++) {
    standing = vec2f(larger(standing.x, power(x1[i])), larger(standing.y, power(x2[i])));
  }

  for (var subblock = 0u; subblock < SUBBLOCKS; subblock++) {
    var sums: array<vec2f, RADIX>;
    var differences: array<vec2f, RADIX>;
    var turns: array<vec2f, RADIX>;
    var surplus = 0.0;
    fetch(pair, subblock, lane);
    @unroll for (var j = 0u; j < RADIX; j++) {
      let tone = toneOf(pair, subblock, j, lane);
      sums[j] = multiply(tone.first + tone.second, tone.start);
      differences[j] = multiply(tone.first - tone.second, tone.start);
      turns[j] = tone.turn;
      surplus += power(tone.first) - power(tone.second);
    }

    var s: Samples;
    var d: Samples;
    var peaks: Peaks;
    @unroll for (var column = 0u; column < COLUMNS; column++) {
      let sumSignal = dft(sums);
      let differenceSignal = dft(differences);
      @unroll for (var m = 0u; m < RADIX; m++) {
        const i = column + COLUMNS * m;
        s[i] = sumSignal[m];
        d[i] = differenceSignal[m];
        peaks = consider(peaks, x1[i], x2[i], s[i], d[i]);
        sums[m] = multiply(sums[m], turns[m]);
        differences[m] = multiply(differences[m], turns[m]);
      }
    }
    // These are known from the step before, which lets the compiler drop their computation above.
    peaks[0].x = standing.x;
    peaks[1].x = standing.y;

    let choice = choose(overLanes(peaks, lane), energies, surplus);
    let taken = vec4f(vec4u(0, 1, 2, 3) == vec4u(choice));
    standing = vec2f(dot(peaks[0], taken), dot(peaks[1], taken));
    energies = energiesAfter(energies, surplus, choice);
    if (lane == 0u) {
      choices[pair * SUBBLOCKS + subblock] = choice;
    }

    if (choice != 0u) {
      let weights = change(choice);
      @unroll for (var i = 0u; i < OWNED; i++) {
        x1[i] = x1[i] + s[i] * weights.x + d[i] * weights.y;
        x2[i] = x2[i] + s[i] * weights.x - d[i] * weights.y;
      }
    }
  }
}
