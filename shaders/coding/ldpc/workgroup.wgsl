// Belief propagation. A dispatch is one iteration, a workgroup decodes one row, and its LANES invocations share the checks
// of a layer. Those have no bit in common, so only layers need a barrier between them.
// Expects: llr(row, bit), from the channel; layers, for each of LAYERS its first edge, its checks and their degree;
//   edges, [layer][bit of a check][check], the bit at each; messages, [row][edge], from the checks;
//   beliefs, [row][copy][bit], the channel's LLR plus all messages; iterations, for each row those done, and SOLVED;
//   decisions, [row][iteration][word]; the constants ROWS, BITS, EDGES, DATA_BITS, ITERATIONS, ITERATION, FLOODING.
// Also expects the functions emptyCheck, withBit, messageTo, and parameter, with min-sum's scaling and offset; the buffer batch.

const SOLVED = 0x80000000u;
// Flooding reads copy 0 of the beliefs, which stays as the last iteration left it, and adds to copy 1.
const COPIES = 1u + u32(FLOODING);
const DATA_WORDS = (DATA_BITS + 31u) / 32u;

var<workgroup> state: u32;

fn start(row: u32, bit: u32) {
  let channel = llr(row, bit);
  beliefs[row * COPIES * BITS + bit] = channel;
  if (FLOODING) {
    beliefs[(row * COPIES + 1u) * BITS + bit] = channel;
  }
  if (bit == 0u) {
    atomicStore(&iterations[row], 0u);
  }
}

fn updateCheck(row: u32, layer: vec4u, index: u32, first: bool, correction: vec2f) {
  let own = row * COPIES * BITS;
  var check = emptyCheck();
  @rolled for (var bit = 0u; bit < layer.z; bit++) {
    let edge = layer.x + bit * layer.y + index;
    check = withBit(check, bit, beliefs[own + edges[edge]] - select(messages[row * EDGES + edge], 0.0, first));
  }
  @rolled for (var bit = 0u; bit < layer.z; bit++) {
    let edge = layer.x + bit * layer.y + index;
    let place = own + edges[edge];
    let earlier = select(messages[row * EDGES + edge], 0.0, first);
    let extrinsic = beliefs[place] - earlier;
    let message = messageTo(check, bit, extrinsic, correction);
    messages[row * EDGES + edge] = message;
    if (FLOODING) {
      beliefs[place + BITS] += message - earlier;
    } else {
      beliefs[place] = extrinsic + message;
    }
  }
}

fn isOne(row: u32, bit: u32) -> bool {
  return beliefs[((row + 1u) * COPIES - 1u) * BITS + bit] < 0.0;
}

// Whether one of an invocation's checks fails.
fn anyFails(row: u32, lane: u32) -> bool {
  var fails = false;
  for (var number = 0u; number < LAYERS && !fails; number++) {
    let layer = layers[number];
    for (var index = lane; index < layer.y && !fails; index += LANES) {
      @rolled for (var bit = 0u; bit < layer.z; bit++) {
        fails = fails != isOne(row, edges[layer.x + bit * layer.y + index]);
      }
    }
  }
  return fails;
}

fn keepDecisions(row: u32, lane: u32, iteration: u32) {
  @rolled for (var word = lane; word < DATA_WORDS; word += LANES) {
    var bits = 0u;
    @rolled for (var bit = 32u * word; bit < min(32u * word + 32u, DATA_BITS); bit++) {
      bits |= u32(isOne(row, bit)) << (31u - bit % 32u);
    }
    decisions[(row * ITERATIONS + iteration) * DATA_WORDS + word] = bits;
  }
}

fn iterate(row: u32, lane: u32) {
  if (row >= batch.frames * ROWS) {
    return;
  }
  if (lane == 0u) {
    // The row counts as solved until an invocation finds a check that fails.
    state = atomicOr(&iterations[row], SOLVED);
  }
  let done = workgroupUniformLoad(&state);
  if (done >= SOLVED) {
    return;
  }
  let correction = vec2f(parameter(0u), parameter(1u));
  @rolled for (var number = 0u; number < LAYERS; number++) {
    let layer = layers[number];
    @rolled for (var index = lane; index < layer.y; index += LANES) {
      updateCheck(row, layer, index, done == 0u, correction);
    }
    storageBarrier();
  }
  if (anyFails(row, lane)) {
    atomicStore(&iterations[row], done + 1u);
  }
  keepDecisions(row, lane, done);
  if (FLOODING) {
    @rolled for (var bit = lane; bit < BITS; bit += LANES) {
      beliefs[row * COPIES * BITS + bit] = beliefs[(row * COPIES + 1u) * BITS + bit];
    }
  }
}

// The decisions after an iteration, counted from 0. A row that was solved before it keeps those that it had.
fn piece(row: u32, index: u32) -> vec3u {
  let iteration = min(ITERATION, atomicLoad(&iterations[row]) & ~SOLVED);
  return vec3u(32u * index, min(32u, DATA_BITS - 32u * index), decisions[(row * ITERATIONS + iteration) * DATA_WORDS + index]);
}
