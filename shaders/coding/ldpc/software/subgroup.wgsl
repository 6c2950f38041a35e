// Min-sum for a quasi-cyclic code. A subgroup decodes one row, and holds all its beliefs (subgroup-columns.wgsl) and messages
// (subgroup-layer.wgsl) in registers from the first iteration to the last.
//   llr(row, bit): from the channel.
//   syndromes(signs): with a 1 where a check of any layer fails.
//   LAST_SHIFTS: how far an iteration leaves each column shifted.
//   decisions: [row][iteration][column][lane], of all ITERATIONS.
//   iterations: the last iteration that each row ran.
// `parameter` has min-sum's scaling and offset.

extern const REGISTERS, COLUMNS, Z, LANES, COPIES, DATA_COLUMNS, ITERATIONS, ROWS, ITERATION, REGISTERS_A_PIECE,
  DATA_BITS: u32;
extern const LAST_SHIFTS: array<u32>;
extern alias Signs;
extern var lane: u32;
extern var beliefs: array<array<array<f32>>>;
extern var decisions, iterations: array<u32>;
extern fn llr(row: u32, index: u32) -> f32;
extern fn window(first: f32, second: f32, offset: u32) -> f32;
extern fn shiftedSigns(bits: u32, shift: u32) -> u32;
extern fn parameter(index: u32) -> f32;
extern fn updateLayers(correction: vec2f);
extern fn hardDecisions() -> Signs;
extern fn syndromes(signs: Signs) -> u32;

// The loop reads one column a pass, since each access to a buffer is slow to compile.
fn receive(row: u32) {
  var channel: array<array<f32, REGISTERS>, COLUMNS>;
  // Branches give each column a constant index, at which a CPU stores all lanes at once. One index that is not a constant
  // keeps the array in memory, where a pass need not copy it.
  channel[batch.frames >> 31u][0] = 0.0;
  for (var turn = 0u; turn < COLUMNS; turn++) {
    var llrs: array<f32, REGISTERS>;
    @unroll for (var r = 0u; r < REGISTERS; r++) {
      llrs[r] = llr(row, turn * Z + (lane + LANES * r) % Z);
    }
    @unroll for (var column = 0u; column < COLUMNS; column++) {
      if (turn == column) {
        channel[column] = llrs;
      }
    }
  }
  @unroll for (var column = 0u; column < COLUMNS; column++) {
    @unroll for (var r = 0u; r < REGISTERS; r++) {
      const first = (LANES * r + LAST_SHIFTS[column]) % Z;
      const second = (first / LANES + 1u) % REGISTERS;
      beliefs[COPIES - 1u][column][r] = window(channel[column][first / LANES], channel[column][second], first % LANES);
    }
  }
}

fn keepDecisions(row: u32, iteration: u32, signs: Signs) {
  @unroll for (var column = 0u; column < DATA_COLUMNS; column++) {
    let position = ((row * ITERATIONS + iteration) * DATA_COLUMNS + column) * LANES + lane;
    decisions[position] = shiftedSigns(signs[column], (Z - LAST_SHIFTS[column]) % Z);
  }
}

fn holds(syndrome: u32) -> bool {
  return subgroupAll((syndrome << (32u - REGISTERS)) == 0u);
}

fn run(row: u32, local: u32) {
  if (row >= batch.frames * ROWS) {
    return;
  }
  lane = local;
  receive(row);
  let correction = vec2f(parameter(0u), parameter(1u));
  var iteration = 0u;
  loop {
    beliefs[0] = beliefs[COPIES - 1u];
    updateLayers(correction);
    let signs = hardDecisions();
    keepDecisions(row, iteration, signs);
    if (holds(syndromes(signs)) || iteration == ITERATIONS - 1u) {
      break;
    }
    iteration++;
  }
  iterations[row] = iteration;
}

// The decisions after ITERATION, counted from 0, in pieces that end with their column.
// A row that stopped earlier keeps its last decisions.
fn piece(row: u32, index: u32) -> vec3u {
  const PIECES = (Z + 31u) / 32u;
  let column = index / PIECES;
  let first = 32u * (index % PIECES);
  let own = ((row * ITERATIONS + min(ITERATION, iterations[row])) * DATA_COLUMNS + column) * LANES;
  var bits = 0u;
  @unroll for (var l = 0u; l < LANES; l++) {
    let word = decisions[own + l] >> (first / LANES);
    @unroll for (var r = 0u; r < REGISTERS_A_PIECE; r++) {
      bits |= ((word >> r) & 1u) << (31u - LANES * r - l);
    }
  }
  let position = column * Z + first;
  return vec3u(position, min(min(32u, Z - first), DATA_BITS - position), bits);
}
