// Belief propagation on any graph, with all iterations in one dispatch. A workgroup decodes one row, and its LANES
// invocations share the checks of a layer. Those have no bit in common, so only layers need a barrier between them.
// Edges go four to a vector, and the last vector of a check may be part empty.
//   llr(row, bit): from the channel.
//   layers: for each of LAYERS its first vector, its checks and their degree.
//   edges: [layer][vector of a check][check], the bit at each.
//   messages: from the checks: `inRegisters`, or else a buffer, [row][vector].
//   updateLayers: `updateInTurns` with `inRegisters`, and `updateInLoops` with a buffer.
//   beliefs: [copy][bit], the channel's LLR plus all messages: `onChip`, or else a buffer with ROW_BELIEFS for each row.
//   decisions: [row][iteration][word].
//   lastIterations: the last iteration that each row ran.
//   KEPT_VECTORS: the vectors of a check that stay in registers. MORE_VECTORS: whether any check has more.
// `parameter` has min-sum's scaling and offset.

extern const FLOODING, MORE_VECTORS: bool;
extern const DATA_BITS, BITS, ROW_BELIEFS, VECTORS, KEPT_VECTORS, LAYERS, LANES, ITERATIONS, ROWS, ITERATION: u32;
extern const TURNS, LANE_VECTORS: u32;
extern const FIRST_VECTORS, STRIDES, BUSY_LANES, DEGREES, FIRST_MESSAGES, ENDS_LAYER: array<u32>;
extern alias Check;
extern var layers, edges: array<vec4u>;
extern var messages: array<vec4f>;
extern var beliefs: array<f32>;
extern var decisions, lastIterations: array<u32>;
extern fn withBit(check: Check, bit: u32, llr: f32) -> Check;
extern fn messageTo(check: Check, bit: u32, llr: f32, correction: vec2f) -> f32;
extern fn emptyCheck() -> Check;
extern fn parameter(index: u32) -> f32;
extern fn llr(row: u32, index: u32) -> f32;
extern fn updateLayers(row: u32, lane: u32, iteration: u32, correction: vec2f);
extern fn anyVotes(yes: bool, vote: u32, local: u32) -> bool;

// Flooding reads copy 0 of the beliefs, which stays as the last iteration left it, and adds to copy 1.
const COPIES = 1u + u32(FLOODING);
const DATA_WORDS = (DATA_BITS + 31u) / 32u;

var<workgroup> onChip: array<f32, COPIES * BITS>;
var<private> inRegisters: array<vec4f, LANE_VECTORS>;

fn synchronise() {
  if (ROW_BELIEFS > 0u) {
    storageBarrier();
  } else {
    workgroupBarrier();
  }
}

struct Layer {
  firstVector: u32,
  checks: u32,
  degree: u32,
}

fn layerAt(index: u32) -> Layer {
  let packed = layers[index];
  return Layer(packed.x, packed.y, packed.z);
}

// Four edges of a check: the bits at them, the messages that those last got, and their beliefs without those messages.
struct Vector {
  bits: vec4u,
  earlier: vec4f,
  extrinsics: vec4f,
}

// What the functions on one check share. Its vectors of edges lie `stride` apart, and those of messages `messageStride` apart.
struct Node {
  row: u32,
  firstVector: u32,
  stride: u32,
  degree: u32,
  firstMessage: u32,
  messageStride: u32,
}

fn loadVector(node: Node, vectorIndex: u32, first: bool) -> Vector {
  var vector = Vector(edges[node.firstVector + vectorIndex * node.stride], vec4f(), vec4f());
  if (!first) {
    vector.earlier = messages[node.firstMessage + vectorIndex * node.messageStride];
  }
  @unroll for (var i = 0u; i < 4u; i++) {
    if (4u * vectorIndex + i < node.degree) {
      vector.extrinsics[i] = beliefs[node.row * ROW_BELIEFS + vector.bits[i]] - vector.earlier[i];
    }
  }
  return vector;
}

fn withVector(before: Check, node: Node, vectorIndex: u32, vector: Vector) -> Check {
  var check = before;
  @unroll for (var i = 0u; i < 4u; i++) {
    if (4u * vectorIndex + i < node.degree) {
      check = withBit(check, 4u * vectorIndex + i, vector.extrinsics[i]);
    }
  }
  return check;
}

fn storeVector(check: Check, node: Node, vectorIndex: u32, vector: Vector, correction: vec2f) {
  var latest: vec4f;
  @unroll for (var i = 0u; i < 4u; i++) {
    latest[i] = messageTo(check, 4u * vectorIndex + i, vector.extrinsics[i], correction);
  }
  messages[node.firstMessage + vectorIndex * node.messageStride] = latest;
  @unroll for (var i = 0u; i < 4u; i++) {
    let address = node.row * ROW_BELIEFS + vector.bits[i];
    if (4u * vectorIndex + i < node.degree) {
      if (FLOODING) {
        beliefs[address + BITS] += latest[i] - vector.earlier[i];
      } else {
        beliefs[address] = vector.extrinsics[i] + latest[i];
      }
    }
  }
}

fn updateCheck(node: Node, first: bool, correction: vec2f) {
  var check = emptyCheck();
  var kept: array<Vector, KEPT_VECTORS>;
  @unroll for (var vectorIndex = 0u; vectorIndex < KEPT_VECTORS; vectorIndex++) {
    if (4u * vectorIndex < node.degree) {
      kept[vectorIndex] = loadVector(node, vectorIndex, first);
      check = withVector(check, node, vectorIndex, kept[vectorIndex]);
    }
  }
  if (MORE_VECTORS) {
    for (var vectorIndex = KEPT_VECTORS; 4u * vectorIndex < node.degree; vectorIndex++) {
      check = withVector(check, node, vectorIndex, loadVector(node, vectorIndex, first));
    }
    for (var vectorIndex = KEPT_VECTORS; 4u * vectorIndex < node.degree; vectorIndex++) {
      storeVector(check, node, vectorIndex, loadVector(node, vectorIndex, first), correction);
    }
  }
  @unroll for (var vectorIndex = 0u; vectorIndex < KEPT_VECTORS; vectorIndex++) {
    if (4u * vectorIndex < node.degree) {
      storeVector(check, node, vectorIndex, kept[vectorIndex], correction);
    }
  }
}

fn updateInLoops(row: u32, lane: u32, iteration: u32, correction: vec2f) {
  for (var layerIndex = 0u; layerIndex < LAYERS; layerIndex++) {
    let layer = layerAt(layerIndex);
    for (var index = lane; index < layer.checks; index += LANES) {
      let vector = layer.firstVector + index;
      updateCheck(Node(row, vector, layer.checks, layer.degree, row * VECTORS + vector, layer.checks), iteration == 0u, correction);
    }
    synchronise();
  }
}

// `updateInLoops` unrolled, so that every message has a constant index. In a turn, each busy lane updates one check.
fn updateInTurns(row: u32, local: u32, iteration: u32, correction: vec2f) {
  // This adds 0, which no compiler can know. A compiler would otherwise keep every edge's bit in a register too.
  let lane = local + iteration * (batch.frames >> 31u);
  @unroll for (var turn = 0u; turn < TURNS; turn++) {
    if (lane < BUSY_LANES[turn]) {
      updateCheck(Node(row, FIRST_VECTORS[turn] + lane, STRIDES[turn], DEGREES[turn], FIRST_MESSAGES[turn], 1u), false, correction);
    }
    if (ENDS_LAYER[turn] == 1u) {
      synchronise();
    }
  }
}

fn isOne(row: u32, bit: u32) -> bool {
  return beliefs[row * ROW_BELIEFS + (COPIES - 1u) * BITS + bit] < 0.0;
}

// Whether one of an invocation's checks fails.
fn anyFails(row: u32, lane: u32) -> bool {
  var fails = false;
  for (var layerIndex = 0u; layerIndex < LAYERS && !fails; layerIndex++) {
    let layer = layerAt(layerIndex);
    for (var index = lane; index < layer.checks && !fails; index += LANES) {
      for (var vectorIndex = 0u; 4u * vectorIndex < layer.degree; vectorIndex++) {
        let bits = edges[layer.firstVector + vectorIndex * layer.checks + index];
        @unroll for (var i = 0u; i < 4u; i++) {
          fails = fails != (isOne(row, bits[i]) & (4u * vectorIndex + i < layer.degree));
        }
      }
    }
  }
  return fails;
}

fn keepDecisions(row: u32, lane: u32, iteration: u32) {
  for (var word = lane; word < DATA_WORDS; word += LANES) {
    var bits = 0u;
    for (var i = 0u; i < 32u; i++) {
      // Each lane starts at another bit of its word, and so in another bank.
      let bit = 32u * word + (i + lane) % 32u;
      bits |= u32(isOne(row, min(bit, BITS - 1u))) << (31u - bit % 32u);
    }
    decisions[(row * ITERATIONS + iteration) * DATA_WORDS + word] = bits;
  }
}

fn run(row: u32, lane: u32) {
  if (row >= batch.frames * ROWS) {
    return;
  }
  let correction = vec2f(parameter(0u), parameter(1u));
  for (var bit = lane; bit < BITS; bit += LANES) {
    beliefs[row * ROW_BELIEFS + (COPIES - 1u) * BITS + bit] = llr(row, bit);
  }
  var iteration = 0u;
  loop {
    if (FLOODING) {
      for (var bit = lane; bit < BITS; bit += LANES) {
        beliefs[row * ROW_BELIEFS + bit] = beliefs[row * ROW_BELIEFS + BITS + bit];
      }
    }
    synchronise();
    updateLayers(row, lane, iteration, correction);
    keepDecisions(row, lane, iteration);
    if (iteration + 1u == ITERATIONS || !anyVotes(anyFails(row, lane), iteration + 1u, lane)) {
      break;
    }
    iteration++;
  }
  if (lane == 0u) {
    lastIterations[row] = iteration;
  }
}

// Up to 32 decided bits after iteration ITERATION, counted from 0, as (first bit, bit count, bits). A row that stopped
// earlier keeps its last decisions.
fn decidedWord(row: u32, index: u32) -> vec3u {
  let iteration = min(ITERATION, lastIterations[row]);
  return vec3u(32u * index, min(32u, DATA_BITS - 32u * index), decisions[(row * ITERATIONS + iteration) * DATA_WORDS + index]);
}
