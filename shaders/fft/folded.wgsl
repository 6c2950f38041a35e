// The first pass of a long symbol whose inputs are points of a constellation, in place of first-pass.wgsl. The inputs that
// are PIECE apart fold onto one point of a branch. Their sum is that of DIGITS entries of small tables, each looked up
// by a few bits of their labels, so no input is ever made, let alone kept.
//
// Branches b and b + ROUNDS turn the even folds alike, and the odd ones with opposite signs. So a round serves both.
//   storedWord(row, index): the packed digits, [word][position].
//   WORDS: the words of digits for each position.
//   SLOT_BITS: the bits that a digit takes up in a word.
//   foldTables: [round][digit][entry], with ENTRIES for each digit.
//   ODD and PARTIAL: for each digit, 1 if its fold is odd, and 1 if its fold is the partial one.
//   FULL_POSITIONS: the positions that have an input in the partial fold.
//   FACTORS: the inputs' periodic factors, with a PERIOD that divides COLUMNS.
//   twiddledDft: the RADIX-point DFT, with its twiddles.

extern const DIGITS, ENTRIES, WORDS, RADIX, ROUNDS, COLUMNS, PIECE, SLOT_BITS, FULL_POSITIONS, BITS_IN_USE, LABEL_BITS,
  ROW_BITS, PERIOD: u32;
extern const FACTORS: array<vec2f>;
extern const PARTIAL, ODD: array<u32>;
extern var foldTables, branchRoots: array<vec2f>;
extern var offsets: array<u32>;
extern fn storedWord(row: u32, index: u32) -> u32;
extern fn twiddledDft(x: array<vec2f>, root: vec2f) -> array<vec2f>;
extern fn labelWord(row: u32, index: u32) -> u32;

var<workgroup> tables: array<vec2f, DIGITS * ENTRIES>;
var<private> words: array<array<u32, WORDS>, RADIX>;
var<private> differences: array<vec2f, RADIX>;

fn branchAt(done: u32) -> u32 {
  return done / 2u + ROUNDS * (done % 2u);
}

// A workgroup has one team, whose lanes are the columns.
fn fetchTables(round: u32, column: u32) {
  for (var i = column; i < DIGITS * ENTRIES; i += COLUMNS) {
    tables[i] = foldTables[round % ROUNDS * (DIGITS * ENTRIES) + i];
  }
}

fn loadInputs(row: u32, column: u32) {
  @unroll for (var i = 0u; i < RADIX; i++) {
    @unroll for (var word = 0u; word < WORDS; word++) {
      words[i][word] = storedWord(row, word * PIECE + i * COLUMNS + column);
    }
  }
  workgroupBarrier();
  fetchTables(0u, column);
  workgroupBarrier();
}

// The barriers of the later passes lie between the reads of one round's tables and the writes of the next's.
fn firstPass(branch: u32, column: u32) -> array<vec2f, RADIX> {
  let root = branchRoots[branch];
  var points = differences;
  if (branch < ROUNDS) {
    @unroll for (var i = 0u; i < RADIX; i++) {
      // Without this a compiler works out every address before the loop over branches, and runs out of registers.
      @unroll for (var word = 0u; word < WORDS; word++) {
        words[i][word] += batch.frames >> 31u;
      }
      var sums: array<vec2f, 2>;
      @unroll for (var digit = 0u; digit < DIGITS; digit++) {
        const at = digit * SLOT_BITS;
        let entry = tables[digit * ENTRIES + ((words[i][at / 32u] >> (at % 32u)) & (ENTRIES - 1u))];
        let present = PARTIAL[digit] == 0u || i * COLUMNS + column < FULL_POSITIONS;
        sums[ODD[digit]] += select(vec2f(), entry, present);
      }
      if (PERIOD > 1u) {
        sums = array(multiply(sums[0], FACTORS[column % PERIOD]), multiply(sums[1], FACTORS[column % PERIOD]));
      }
      points[i] = sums[0] + sums[1];
      differences[i] = sums[0] - sums[1];
    }
  } else {
    fetchTables(branch + 1u, column);
  }
  return twiddledDft(points, root);
}

// One word of digits, for an earlier kernel to store.
//   labelWord(row, index): a word of the labels' bits.
//   offsets: for each bit of a position's words, its distance from the position's own label.
//   BITS_IN_USE: the bits of a word that hold digits.
fn digitWord(row: u32, index: u32) -> u32 {
  var bits = 0u;
  @unroll for (var i = 0u; i < BITS_IN_USE; i++) {
    let at = min(index % PIECE * LABEL_BITS + offsets[index / PIECE * 32u + i], ROW_BITS - 1u);
    bits |= ((labelWord(row, at / 32u) >> (31u - at % 32u)) & 1u) << i;
  }
  return bits;
}
