// The search of BPSK words by halves. With E and O the signals of a word's even and odd digits, its samples at a time and
// half a symbol later are E + O and E − O. So whether a pair of halves stays under the limit there depends on two points of
// the plane. For each time, and each cell that E may lie in, a table has a bit for each odd half that may pass. An even half
// then rules out 32 odd ones with each word that it reads, and the few that remain are worked out in full.
//   table: [frame][time][cell][odd half].
//   turns: for each time exp(j2π·2·time/points) and the turn of O against E.
//   leakage: the PICR's projections, [subcarrier][digit].
//   thresholds: the uniforms of problem.ts.

extern const CELL_ROWS, BLOCK_BITS, TILE_BITS, EVEN_BLOCK_BITS, ODD_BLOCKS, EVEN_DIGITS, ODD_DIGITS, TILE_WORDS, TIMES,
  LENGTH, PASSED, SEARCHED, TILE_VECTORS: u32;
extern const AMPLITUDE, PAR_SLACK, PICR_SLACK: f32;
extern const USES_PICR, REVERSIBLE: bool;
extern var turns, leakage: array<vec2f>;
extern var thresholds, table;
extern fn count(counter: u32, amount: u32);
extern fn flagForHost(item: vec2u);

const CELLS = 2u * CELL_ROWS * CELL_ROWS;

// The first even and the first odd half of a frame, whose number is [distance between the blocks][even block][tile].
fn firstHalves(frame: u32) -> vec2u {
  const TILE_NUMBER_BITS = BLOCK_BITS - TILE_BITS;
  let low = batch.firstFrame.x + frame;
  let high = batch.firstFrame.y + u32(low < frame);
  let block = (low >> TILE_NUMBER_BITS) % (1u << EVEN_BLOCK_BITS);
  let distance = straddle(high, low, 32u - TILE_NUMBER_BITS - EVEN_BLOCK_BITS);
  let tile = low % (1u << TILE_NUMBER_BITS);
  return vec2u(block << BLOCK_BITS, (((block + distance) % ODD_BLOCKS) << BLOCK_BITS) + (tile << TILE_BITS));
}

fn pointOf(half: u32, bit: u32) -> vec2f {
  return vec2f(select(AMPLITUDE, -AMPLITUDE, ((half >> bit) & 1u) != 0u), 0.0);
}

// E and O by Horner's rule, each from its outermost digit.
fn evenSignal(half: u32, time: u32) -> vec2f {
  let step = conjugate(turns[2u * time]);
  var value = vec2f();
  @unroll for (var i = 0u; i < EVEN_DIGITS; i++) {
    value = multiply(value, step) + pointOf(half, EVEN_DIGITS - 1u - i);
  }
  return value;
}

fn oddSignal(half: u32, time: u32) -> vec2f {
  let step = turns[2u * time];
  var value = vec2f();
  @unroll for (var i = 0u; i < ODD_DIGITS; i++) {
    value = multiply(value, step) + pointOf(half, ODD_DIGITS - 1u - i);
  }
  return multiply(value, turns[2u * time + 1u]);
}

// The larger of |E + O|² and |E − O|².
fn largerPower(even: vec2f, odd: vec2f) -> f32 {
  return power(even) + power(odd) + 2.0 * abs(dot(even, odd));
}

// The cells are squares that cover the upper half of the disc under the limit.
fn cellSide() -> f32 {
  return sqrt(thresholds.par + PAR_SLACK) / f32(CELL_ROWS);
}

// The cells of one row in which an odd half may pass, the first as the highest bit. In units of a cell's side, a centre c
// passes if |c + O| and |c − O| are both under the radius, and those centres are one run of the row.
fn passingCells(odd: vec2f, row: u32) -> u32 {
  // A point lies within half a diagonal of its cell's centre.
  const RADIUS = f32(CELL_ROWS) + 0.72;
  let heights = f32(row) + 0.5 + vec2f(odd.y, -odd.y);
  let squares = RADIUS * RADIUS - heights * heights;
  let halfChords = sqrt(max(squares, vec2f()));
  let middles = f32(CELL_ROWS) - 0.5 + vec2f(-odd.x, odd.x);
  let first = ceil(max(middles.x - halfChords.x, middles.y - halfChords.y));
  let last = floor(min(middles.x + halfChords.x, middles.y + halfChords.y));
  return select(0u, leadingOnes(i32(last) + 1) & ~leadingOnes(i32(first)), all(squares >= vec2f()));
}

// The transpose of a 32 × 32 bit matrix, by swapping ever smaller blocks.
fn transposed(rows: array<u32, 32>) -> array<u32, 32> {
  var words = rows;
  @unroll for (var level = 0u; level < 5u; level++) {
    const size = 16u >> level;
    @unroll for (var pair = 0u; pair < 16u; pair++) {
      const upper = pair / size * (2u * size) + pair % size;
      let swapped = (words[upper] ^ (words[upper + size] >> size)) & (0xffffffffu / ((1u << size) + 1u));
      words[upper] ^= swapped;
      words[upper + size] ^= swapped << size;
    }
  }
  return words;
}

// An invocation takes 32 odd halves at one time, through all cells. A row has 32 cells.
fn tabulate(frame: u32, position: u32) {
  let time = position / TILE_WORDS;
  let first = firstHalves(frame).y + 32u * (position % TILE_WORDS);
  // The last half comes first, since a word of the table has the first as its lowest bit.
  var odds: array<vec2f, 32>;
  for (var i = 0u; i < 32u; i++) {
    odds[31u - i] = oddSignal(first + i, time) / cellSide();
  }

  for (var row = 0u; row < CELL_ROWS; row++) {
    var runs: array<u32, 32>;
    @unroll for (var i = 0u; i < 32u; i++) {
      runs[i] = passingCells(odds[i], row);
    }
    let words = transposed(runs);
    @unroll for (var column = 0u; column < 32u; column++) {
      table[((frame * TIMES + time) * CELLS + 32u * row + column) * TILE_WORDS + position % TILE_WORDS] = words[column];
    }
  }
}

// The PAR of a pair of halves. Like picrOf, it is exact only under the ceiling.
fn parOf(even: u32, odd: u32, ceiling: f32) -> f32 {
  var peak = 0.0;
  for (var time = 0u; time < TIMES && peak < ceiling; time++) {
    peak = larger(peak, largerPower(evenSignal(even, time), oddSignal(odd, time)));
  }
  return peak;
}

// The PICR of the word with the odd half as it is, and of that with the odd half negated.
fn picrOf(even: u32, odd: u32, ceiling: f32) -> vec2f {
  var peaks = vec2f();
  for (var projection = 0u; projection < LENGTH && min(peaks.x, peaks.y) < ceiling; projection++) {
    var sums = vec4f();
    for (var k = 0u; k < LENGTH; k++) {
      let bit = select(even >> (EVEN_DIGITS - 1u - k / 2u), odd >> (k / 2u), k % 2u == 1u) & 1u;
      let term = leakage[projection * LENGTH + k] * select(1.0, -1.0, bit == 1u);
      sums += vec4f(term, select(term, -term, k % 2u == 1u));
    }
    peaks = max(peaks, vec2f(power(sums.xy), power(sums.zw)));
  }
  return peaks;
}

// A pair of halves stands for 4 words in each of its `orders`: as it is, and swapped, which reverses the word.
fn countPair(even: u32, odd: u32, orders: u32) {
  let par = parOf(even, odd, thresholds.par + PAR_SLACK);
  if (par >= thresholds.par + PAR_SLACK) {
    return;
  }
  var maybe = 4u * orders;
  var surely = maybe;
  for (var order = 0u; order < select(0u, orders, USES_PICR); order++) {
    let picrs = picrOf(select(even, odd, order == 1u), select(odd, even, order == 1u), thresholds.picr + PICR_SLACK);
    maybe -= dot(vec2u(picrs >= vec2f(thresholds.picr + PICR_SLACK)), vec2u(2u));
    surely -= dot(vec2u(picrs >= vec2f(thresholds.picr - PICR_SLACK)), vec2u(2u));
  }
  if (maybe == surely && par < thresholds.par - PAR_SLACK && thresholds.wantsEveryWord == 0u) {
    count(PASSED, surely);
  } else if (maybe > 0u) {
    flagForHost(vec2u(odd, even));
  }
}

// An invocation pairs one even half with the odd halves of its frame.
fn search(frame: u32, position: u32) {
  let first = firstHalves(frame);
  let even = first.x + position;
  let orders = 1u + u32(REVERSIBLE && (first.x >> BLOCK_BITS) != (first.y >> BLOCK_BITS));
  if (position == 0u) {
    count(SEARCHED, orders << (2u + BLOCK_BITS + TILE_BITS));
  }

  var left: array<vec4u, TILE_VECTORS>;
  @unroll for (var vector = 0u; vector < TILE_VECTORS; vector++) {
    left[vector] = vec4u(0xffffffffu);
  }
  let side = cellSide();
  for (var time = 0u; time < TIMES; time++) {
    let value = evenSignal(even, time);
    if (power(value) >= thresholds.par + PAR_SLACK) {
      return;
    }
    let upper = select(value, -value, value.y < 0.0) / side + vec2f(f32(CELL_ROWS), 0.0);
    let cell = min(vec2u(max(upper, vec2f())), vec2u(2u * CELL_ROWS, CELL_ROWS) - 1u);
    let row = ((frame * TIMES + time) * CELLS + cell.y * (2u * CELL_ROWS) + cell.x) * TILE_VECTORS;
    var anyLeft = vec4u();
    @unroll for (var vector = 0u; vector < TILE_VECTORS; vector++) {
      left[vector] &= table[row + vector];
      anyLeft |= left[vector];
    }
    if (all(anyLeft == vec4u())) {
      return;
    }
  }

  // Each pass takes the invocation's next survivor, so that neighbouring invocations work on theirs together.
  // It is found as a minimum, since SwiftShader takes minutes to compile a chain of 32 selects that depend on each other.
  loop {
    var positions = vec4u(0xffffffffu);
    @unroll for (var vector = 0u; vector < TILE_VECTORS; vector++) {
      positions = min(positions, firstTrailingBit(left[vector]) | (128u * vector + vec4u(0u, 32u, 64u, 96u)));
    }
    let next = min(min(positions.x, positions.y), min(positions.z, positions.w));
    if (next == 0xffffffffu) {
      return;
    }
    @unroll for (var vector = 0u; vector < TILE_VECTORS; vector++) {
      left[vector] ^= select(vec4u(), vec4u(1u << (next % 32u)), 4u * vector + vec4u(0u, 1u, 2u, 3u) == vec4u(next / 32u));
    }
    countPair(even, first.y + next, orders);
  }
}
