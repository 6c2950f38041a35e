// Bounded-distance decoding of a BCH or Reed–Solomon code of LENGTH symbols, of which the first DATA_SYMBOLS are the message.
// An invocation decodes one block: syndromes, Berlekamp–Massey without inversions, Chien's search and Forney's formula.
// Polynomials have the lowest power first, and move through their arrays so that every index is a constant.
//   symbols: [block][symbol], the received value in the low 8 bits, and its error value above.
//   corrected: for each block whether decoding succeeded.
//   ERRORS: t, the symbol errors that the code corrects. TERMS = t + 1, and SYNDROMES = 2t.
//   POWERS: α^0, α^1, ….
//   DEGREE and POLYNOMIAL: of the field.
//   BLOCKS: the blocks in a row.

extern const DEGREE, POLYNOMIAL, SYNDROMES, TERMS, LENGTH, SYMBOL_BITS, BLOCKS, ERRORS, DATA_SYMBOLS: u32;
extern const POWERS: array<u32>;
extern var symbols, corrected: array<u32>;
extern fn llr(row: u32, index: u32) -> f32;

fn times(a: u32, b: u32) -> u32 {
  var product = 0u;
  var shifted = b;
  @unroll for (var i = 0u; i < DEGREE; i++) {
    product ^= ((a >> i) & 1u) * shifted;
    shifted = (shifted << 1u) ^ ((shifted >> (DEGREE - 1u)) * POLYNOMIAL);
  }
  return product;
}

// a^(2^m − 2)
fn reciprocal(a: u32) -> u32 {
  var square = a;
  var product = 1u;
  for (var i = 1u; i < DEGREE; i++) {
    square = times(square, square);
    product = times(product, square);
  }
  return product;
}

var<private> syndromes: array<u32, SYNDROMES>;
// The syndromes that a locator's terms meet in a step, the latest first.
var<private> recent: array<u32, TERMS>;
var<private> locator: array<u32, TERMS>;

fn findSyndromes(row: u32, block: u32) {
  syndromes = array<u32, SYNDROMES>();
  for (var position = 0u; position < LENGTH; position++) {
    var symbol = 0u;
    for (var bit = 0u; bit < SYMBOL_BITS; bit++) {
      symbol = 2u * symbol + u32(llr(row, (block * LENGTH + position) * SYMBOL_BITS + bit) < 0.0);
    }
    symbols[(row * BLOCKS + block) * LENGTH + position] = symbol;
    @unroll for (var i = 0u; i < SYNDROMES; i++) {
      syndromes[i] = times(syndromes[i], POWERS[i + 1u]) ^ symbol;
    }
  }
}

// The discrepancy: coefficient `step` of the syndrome polynomial times the locator. The syndromes rotate by one a call.
fn nextDiscrepancy(step: u32) -> u32 {
  @unroll for (var i = 0u; i < ERRORS; i++) {
    recent[ERRORS - i] = select(recent[ERRORS - i - 1u], 0u, step == 0u);
  }
  recent[0] = syndromes[0];
  @unroll for (var i = 1u; i < SYNDROMES; i++) {
    syndromes[i - 1u] = syndromes[i];
  }
  syndromes[SYNDROMES - 1u] = recent[0];
  var sum = 0u;
  @unroll for (var i = 0u; i < TERMS; i++) {
    sum ^= times(locator[i], recent[i]);
  }
  return sum;
}

// Gives the number of errors that the locator stands for.
fn findLocator() -> u32 {
  locator = array<u32, TERMS>();
  locator[0] = 1u;
  var earlier = locator;
  var earlierDiscrepancy = 1u;
  var errors = 0u;
  for (var step = 0u; step < SYNDROMES; step++) {
    let discrepancy = nextDiscrepancy(step);
    let grows = discrepancy != 0u && 2u * errors <= step;
    var shifted = 0u;
    @unroll for (var i = 0u; i < TERMS; i++) {
      let next = earlier[i];
      earlier[i] = select(shifted, locator[i], grows);
      locator[i] = times(earlierDiscrepancy, locator[i]) ^ times(discrepancy, shifted);
      shifted = next;
    }
    errors = select(errors, step + 1u - errors, grows);
    earlierDiscrepancy = select(earlierDiscrepancy, discrepancy, grows);
  }
  return errors;
}

fn visit(row: u32, block: u32) {
  findSyndromes(row, block);
  let errors = findLocator();
  // x times the error evaluator. A binary code needs none, since each of its errors is 1.
  var evaluator = array<u32, TERMS>();
  if (SYMBOL_BITS > 1u) {
    for (var step = 0u; step < ERRORS; step++) {
      @unroll for (var i = 1u; i < ERRORS; i++) {
        evaluator[i] = evaluator[i + 1u];
      }
      evaluator[ERRORS] = nextDiscrepancy(step);
    }
  }
  // The symbol at a position is wrong where α^(position + 1) is a root.
  var roots = 0u;
  for (var position = 0u; position < LENGTH; position++) {
    var evenAndOdd = vec2u();
    var numerator = 0u;
    @unroll for (var i = 0u; i < TERMS; i++) {
      locator[i] = times(locator[i], POWERS[i]);
      evaluator[i] = times(evaluator[i], POWERS[i]);
      evenAndOdd[i % 2u] ^= locator[i];
      numerator ^= evaluator[i];
    }
    if (evenAndOdd.x == evenAndOdd.y) {
      roots++;
      let error = select(times(numerator, reciprocal(evenAndOdd.y)), 1u, SYMBOL_BITS == 1u);
      symbols[(row * BLOCKS + block) * LENGTH + position] |= error << 8u;
    }
  }
  corrected[row * BLOCKS + block] = u32(roots == errors);
}

// One symbol of the message. A block with too many errors stays as it was received.
fn piece(row: u32, index: u32) -> vec3u {
  let block = row * BLOCKS + index / DATA_SYMBOLS;
  let symbol = symbols[block * LENGTH + index % DATA_SYMBOLS];
  return vec3u(index * SYMBOL_BITS, SYMBOL_BITS, (symbol ^ ((symbol >> 8u) * corrected[block])) << (32u - SYMBOL_BITS));
}
