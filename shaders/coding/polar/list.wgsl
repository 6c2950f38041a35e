// Successive cancellation with a list of PATHS (Tal and Vardy, 2015), in LLRs (Balatsoukas-Stimming et al., 2015).
// A workgroup decodes TEAMS blocks, and SPREAD invocations share the LLRs of each path. All take the same steps.
//   nodes: the NODES subtrees that are decided whole, each as its first leaf, its stage, its kind, and for a leaf the checks that
//     it takes part in.
//   FROZEN, UNFROZEN and PARITY_CHECK: the kinds of subtree.
//   CRC_MASK: the checks that are the CRC's.
//   codewords: [block][word].
//   BLOCKS: the code blocks in a frame.
//   STAGES: the log2 of a block's length.

extern const WORDS, SLOTS, PATHS, SPREAD, PARITY_CHECK, UNFROZEN, CRC_MASK, BLOCKS, TEAMS, NODES, FROZEN, STAGES: u32;
extern var nodes: array<vec4u>;
extern var codewords: array<u32>;
extern fn llrAt(block: u32, slot: u32, position: u32, live: bool) -> f32;
extern fn boxPlus(a: f32, b: f32) -> f32;
extern fn keepLlr(block: u32, slot: u32, position: u32, llr: f32, live: bool);
extern fn penalty(llr: f32) -> f32;
extern fn foldWord(bits: u32, stage: u32) -> u32;

struct Path {
  metric: f32,
  // The checks that its bits so far leave at 1.
  syndrome: u32,
  // For each stage, in three bits, the path that holds its LLRs. A new path shares them with its parent until it writes its own.
  holders: u32,
}

// The metric of a position in the list that has no path yet.
const UNUSED = 1e37;
const FIRST_FAR_STAGE = 5u;

// The partial sums of each path, which end as its codeword. A fork copies them from one side to the other.
var<workgroup> sums: array<array<array<u32, WORDS>, SLOTS>, 2>;
var<workgroup> paths: array<Path, SLOTS>;
// For each path, its metric with a 0 and with a 1.
var<workgroup> forks: array<vec2f, SLOTS>;
// For each position in the new list, twice its parent plus its bit.
var<workgroup> survivors: array<u32, SLOTS>;

var<private> block: u32;
var<private> live: bool;
var<private> slot: u32;
var<private> firstSlot: u32;
var<private> lane: u32;
var<private> side: u32;
var<private> path: Path;

fn synchronise() {
  if (PATHS * SPREAD > 1u) {
    workgroupBarrier();
  }
}

// After the LLRs of a stage have been read, and before any are written over. From FIRST_FAR_STAGE up they lie in a buffer.
fn synchroniseAfter(stage: u32) {
  if (PATHS * SPREAD > 1u && stage >= FIRST_FAR_STAGE) {
    storageBarrier();
  }
  synchronise();
}

fn llrOf(stage: u32, index: u32) -> f32 {
  return llrAt(block, firstSlot + extractBits(path.holders, 3u * stage, 3u), (1u << stage) + index, live);
}

// The LLRs of the subtree at a stage that begins at a leaf, from those of its parent.
fn descend(first: u32, stage: u32) {
  let size = 1u << stage;
  for (var i = lane; i < size; i += SPREAD) {
    let upper = llrOf(stage + 1u, i);
    let lower = llrOf(stage + 1u, size + i);
    var llr: f32;
    if ((first & size) == 0u) {
      llr = boxPlus(upper, lower);
    } else {
      let position = first - size + i;
      llr = lower + select(upper, -upper, ((sums[side][slot][position / 32u] << (position % 32u)) >> 31u) == 1u);
    }
    keepLlr(block, slot, size + i, llr, live);
  }
  path.holders = insertBits(path.holders, slot - firstSlot, 3u * stage, 3u);
  synchroniseAfter(stage + 1u);
}

// Keeps the best PATHS of all paths' two continuations, the earlier on a tie. Gives the bit of the one that this slot takes.
fn fork(leaf: u32) -> bool {
  let llr = llrOf(0u, 0u);
  let own = path.metric + vec2f(penalty(llr), penalty(-llr));
  if (lane == 0u) {
    forks[slot] = own;
    paths[slot] = path;
  }
  workgroupBarrier();
  if (lane == 0u) {
    var ranks = vec2u(u32(own.y < own.x), u32(own.x <= own.y));
    @unroll for (var i = 0u; i < PATHS; i++) {
      let other = forks[firstSlot + i];
      if (firstSlot + i < slot) {
        ranks += vec2u(other.xx <= own) + vec2u(other.yy <= own);
      } else if (firstSlot + i > slot) {
        ranks += vec2u(other.xx < own) + vec2u(other.yy < own);
      }
    }
    @unroll for (var bit = 0u; bit < 2u; bit++) {
      if (ranks[bit] < PATHS) {
        survivors[firstSlot + ranks[bit]] = 2u * slot + bit;
      }
    }
  }
  workgroupBarrier();
  let parent = survivors[slot] / 2u;
  let isOne = survivors[slot] % 2u == 1u;
  path = paths[parent];
  path.metric = select(forks[parent].x, forks[parent].y, isOne);
  for (var word = lane; word <= leaf / 32u; word += SPREAD) {
    sums[1u - side][slot][word] = sums[side][parent][word];
  }
  side = 1u - side;
  workgroupBarrier();
  return isOne;
}

// The bits of a subtree's own codeword from a position on, up to a word of them, as the highest of a word.
fn hardDecisions(stage: u32, position: u32) -> u32 {
  var bits = 0u;
  for (var i = 0u; i < min(1u << stage, 32u); i++) {
    bits |= u32(llrOf(stage, position + i) < 0.0) << (31u - i);
  }
  return bits;
}

// Decides a subtree, and writes its codeword among the partial sums.
fn decide(node: vec4u) {
  let first = node.x;
  let stage = node.y;
  var isOne = false;
  if (node.z == PARITY_CHECK) {
    isOne = (path.syndrome & node.w) != 0u;
  } else if (node.z == UNFROZEN && stage == 0u) {
    if (PATHS > 1u) {
      isOne = fork(first);
    } else {
      isOne = llrOf(0u, 0u) < 0.0;
    }
  }
  path.syndrome ^= select(0u, node.w, isOne);
  if (lane == 0u) {
    if (PATHS > 1u && node.z != UNFROZEN) {
      for (var i = 0u; i < (1u << stage); i++) {
        path.metric += penalty(llrOf(stage, i) * select(1.0, -1.0, isOne));
      }
    }
    for (var position = 0u; position < (1u << stage); position += 32u) {
      var bits = u32(isOne) << 31u;
      if (PATHS == 1u && node.z == UNFROZEN && stage > 0u) {
        bits = hardDecisions(stage, position);
      }
      let word = (first + position) / 32u;
      sums[side][slot][word] = select(sums[side][slot][word], 0u, first % 32u == 0u) | (bits >> (first % 32u));
    }
    addToPartialSums(first, stage);
  }
  synchroniseAfter(stage);
}

// For each subtree that a decision completes, adds its second half to its first.
fn addToPartialSums(first: u32, lowest: u32) {
  let end = first + (1u << lowest);
  for (var stage = lowest; ((first >> stage) & 1u) == 1u; stage++) {
    let size = 1u << stage;
    if (size < 32u) {
      let bits = sums[side][slot][first / 32u];
      let subtree = (0xffffffffu << (32u - 2u * size)) >> ((end - 2u * size) % 32u);
      sums[side][slot][first / 32u] = bits ^ ((bits ^ foldWord(bits, stage)) & subtree);
    } else {
      for (var word = (end - size) / 32u; word < end / 32u; word++) {
        sums[side][slot][word - size / 32u] ^= sums[side][slot][word];
      }
    }
  }
}

// The best path whose CRC holds, or failing that the best.
fn winner() -> u32 {
  if (lane == 0u) {
    paths[slot] = path;
  }
  synchronise();
  var best = firstSlot;
  for (var other = firstSlot + 1u; other < firstSlot + PATHS; other++) {
    let holds = (paths[other].syndrome & CRC_MASK) == 0u;
    if (select(holds, paths[other].metric < paths[best].metric, holds == ((paths[best].syndrome & CRC_MASK) == 0u))) {
      best = other;
    }
  }
  return best;
}

fn run(workgroup: u32, local: u32) {
  let blocks = batch.frames * BLOCKS;
  if (workgroup * TEAMS >= blocks) {
    return;
  }
  lane = local % SPREAD;
  slot = local / SPREAD;
  firstSlot = slot / PATHS * PATHS;
  live = workgroup * TEAMS + slot / PATHS < blocks;
  block = min(workgroup * TEAMS + slot / PATHS, blocks - 1u);
  path = Path(select(UNUSED, 0.0, slot == firstSlot), 0u, 0u);
  for (var number = 0u; number < NODES; number++) {
    let node = nodes[number];
    // Without a list, nothing depends on the LLRs of frozen bits.
    let lowest = node.y + u32(PATHS == 1u && node.z == FROZEN);
    for (var above = min(countTrailingZeros(node.x) + 1u, STAGES); above > lowest; above--) {
      descend(node.x, above - 1u);
    }
    decide(node);
  }
  let best = winner();
  if (live && slot == firstSlot) {
    for (var word = lane; word < WORDS; word += SPREAD) {
      codewords[block * WORDS + word] = sums[side][best][word];
    }
  }
}
