// SS-CARI with both signals in registers. A workgroup has one pair; lane l has the times q + m·COLUMNS for
// q = l, l + LANES, ... and m < RADIX. No two frequencies of a subblock are equal modulo RADIX, so for each q its
// signal is one transform of RADIX points. A first round over the subblocks builds the signals, and a second searches.

fn run(pair: u32, lane: u32) {
  if (pair >= batch.frames * PAIRS) {
    return;
  }
  var x1: array<vec2f, OWNED>;
  var x2: array<vec2f, OWNED>;
  var energies = vec2f();

  for (var step = 0u; step < 2u * SUBBLOCKS; step++) {
    let subblock = step % SUBBLOCKS;
    var sums: array<vec2f, RADIX>;
    var differences: array<vec2f, RADIX>;
    var turns: array<vec2f, RADIX>;
    var own = vec2f();
    fetch(pair, subblock, lane);
    @unroll for (var j = 0u; j < RADIX; j++) {
      let point = slot(pair, subblock, j);
      let start = roots[point.bin * lane % POINTS];
      sums[j] = multiply(point.first + point.second, start);
      differences[j] = multiply(point.first - point.second, start);
      turns[j] = point.turn;
      own += vec2f(power(point.first), power(point.second));
    }

    var s: array<vec2f, OWNED>;
    var d: array<vec2f, OWNED>;
    @unroll for (var column = 0u; column < OWNED_COLUMNS; column++) {
      let sumSignal = dft(sums);
      let differenceSignal = dft(differences);
      @unroll for (var m = 0u; m < RADIX; m++) {
        s[column * RADIX + m] = sumSignal[m];
        d[column * RADIX + m] = differenceSignal[m];
        sums[m] = multiply(sums[m], turns[m]);
        differences[m] = multiply(differences[m], turns[m]);
      }
    }

    var weights = vec2f(0.5);
    if (step < SUBBLOCKS) {
      energies += own;
    } else {
      var peaks: Peaks;
      @unroll for (var i = 0u; i < OWNED; i++) {
        peaks = consider(peaks, x1[i], x2[i], s[i], d[i]);
      }
      let choice = choose(overLanes(peaks, lane), energies, own.x - own.y);
      energies = energiesAfter(energies, own.x - own.y, choice);
      weights = change(choice);
      if (lane == 0u) {
        choices[pair * SUBBLOCKS + subblock] = choice;
      }
    }
    @unroll for (var i = 0u; i < OWNED; i++) {
      x1[i] += s[i] * weights.x + d[i] * weights.y;
      x2[i] += s[i] * weights.x - d[i] * weights.y;
    }
  }
}
