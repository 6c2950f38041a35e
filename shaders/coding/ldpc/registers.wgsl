// Layered decoding of a quasi-cyclic code, with all iterations in one dispatch. A workgroup of Z invocations decodes a row.
// The beliefs of the SHARED columns that several checks have lie in its memory, the DATA_COLUMNS first, and all else
// in registers: see base-row.wgsl.
//   columns: the column of each slot of the beliefs.
//   parameter: min-sum's scaling and offset.
//   startAll, updateAll, firstFails and anyOtherFails: each goes through the base graph's rows.
//   decisions: [row][iteration][word][z], a bit for each data column in SIGN_WORDS words.
//   lastIterations: the last iteration that each row ran.

extern const SHARED, Z, TAG_WORDS, LEAF_WORDS, ITERATIONS, SIGN_WORDS, DATA_COLUMNS, ROWS, ITERATION, DATA_BITS: u32;
extern var decisions, columns, lastIterations: array<u32>;
extern fn parameter(index: u32) -> f32;
extern fn llr(row: u32, index: u32) -> f32;
extern fn startAll(row: u32, z: u32);
extern fn updateAll(z: u32);
extern fn anyVotes(yes: bool, vote: u32, local: u32) -> bool;
extern fn firstFails(z: u32) -> bool;
extern fn anyOtherFails(z: u32) -> bool;

var<workgroup> beliefs: array<f32, SHARED * Z>;
var<private> correction: vec2f;
var<private> tags: array<u32, TAG_WORDS>;
var<private> leafSigns: array<u32, LEAF_WORDS>;

fn signsAddress(row: u32, iteration: u32, word: u32, z: u32) -> u32 {
  return ((row * ITERATIONS + iteration) * SIGN_WORDS + word) * Z + z;
}

fn keepDecisions(row: u32, iteration: u32, z: u32) {
  var signs: array<u32, SIGN_WORDS>;
  @unroll for (var column = 0u; column < DATA_COLUMNS; column++) {
    signs[column / 32u] |= u32(beliefs[column * Z + z] < 0.0) << (column % 32u);
  }
  @unroll for (var word = 0u; word < SIGN_WORDS; word++) {
    decisions[signsAddress(row, iteration, word, z)] = signs[word];
  }
}

fn run(row: u32, local: u32) {
  if (row >= batch.frames * ROWS) {
    return;
  }
  correction = vec2f(parameter(0u), parameter(1u));
  for (var slot = 0u; slot < SHARED; slot++) {
    beliefs[slot * Z + local] = llr(row, columns[slot] * Z + local);
  }
  startAll(row, local);
  workgroupBarrier();

  var iteration = 0u;
  loop {
    // This adds 0, which no compiler can know. A compiler would otherwise keep every edge's address in a register.
    let z = min(local + iteration * (batch.frames >> 31u), Z - 1u);
    updateAll(z);
    workgroupBarrier();
    keepDecisions(row, iteration, z);
    // A word that is far from solved fails in the first row, and the others need no look.
    let vote = 2u * iteration + 1u;
    if (iteration + 1u == ITERATIONS || !(anyVotes(firstFails(z), vote, local) || anyVotes(anyOtherFails(z), vote + 1u, local))) {
      break;
    }
    iteration++;
  }
  if (local == 0u) {
    lastIterations[row] = iteration;
  }
}

// Up to 32 decided bits after iteration ITERATION, counted from 0, as (first bit, bit count, bits). A row that stopped
// earlier keeps its last decisions.
fn decidedWord(row: u32, index: u32) -> vec3u {
  let iteration = min(ITERATION, lastIterations[row]);
  let count = min(32u, DATA_BITS - 32u * index);
  var bits = 0u;
  for (var i = 0u; i < count; i++) {
    let bit = 32u * index + i;
    bits |= ((decisions[signsAddress(row, iteration, bit / Z / 32u, bit % Z)] >> (bit / Z % 32u)) & 1u) << (31u - i);
  }
  return vec3u(32u * index, count, bits);
}
