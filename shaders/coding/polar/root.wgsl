// The top of a polar decoder whose paths lie in a subgroup's registers: see paths.wgsl and subtree.wgsl. The subgroup
// decodes TEAMS blocks. The LLRs of the code's two halves would take as many registers as all the rest, so they are worked out
// at each use, from pairs in workgroup memory that all paths share.
//   llr(row, index): from the channel.
//   ROW_BLOCKS and BLOCKS: the code blocks in a row and in a frame.
//   codewords: [block][word][lane of a path], with WORDS for each lane.
//   REGISTERS_A_WORD = 32 / LANES.
//   Half: what a decoded half of the block gives, in HALF_WORDS.

extern const TEAMS, LENGTH, HALF_WORDS, TEAM, LANES, BLOCKS, ROW_BLOCKS, WORDS, REGISTERS_A_WORD: u32;
extern alias Half;
extern var lane: u32;
extern var codewords: array<u32>;
extern fn fromLane(bits: u32, source: u32) -> u32;
extern fn beginPaths(local: u32);
extern fn llr(row: u32, index: u32) -> f32;
extern fn boxPlus(a: f32, b: f32) -> f32;
extern fn decodeHalf(node: u32) -> Half;
extern fn joined(first: Half, second: Half) -> Decoded;
extern fn wins() -> bool;

// An LLR of a half is the second of a pair plus the first, under the sign of the first half's bit.
var<workgroup> pairs: array<vec2f, TEAMS * LENGTH / 2u>;
var<private> firstBits: array<u32, HALF_WORDS>;

fn llrUnder(i: u32, bits: u32) -> f32 {
  let pair = pairs[(i * TEAMS + lane / TEAM % TEAMS) * LANES + lane % LANES];
  return pair.y + flipped(pair.x, bits << (31u - i % 32u));
}

fn llrAt(i: u32) -> f32 {
  return llrUnder(i, firstBits[i / 32u]);
}

fn llrFrom(i: u32, source: u32) -> f32 {
  return llrUnder(i, fromLane(firstBits[i / 32u], source));
}

fn run(workgroup: u32, local: u32) {
  let blocks = batch.frames * BLOCKS;
  if (workgroup * TEAMS >= blocks) {
    return;
  }
  beginPaths(local);
  let team = local / TEAM;
  // A team past the end repeats the last block, and writes nothing.
  let block = min(workgroup * TEAMS + team, blocks - 1u);
  var first: Half;
  var second: Half;
  for (var side = 0u; side < 2u; side++) {
    first = second;
    firstBits = first.bits;
    workgroupBarrier();
    for (var i = local % TEAM; i < LENGTH / 2u; i += TEAM) {
      let position = block % ROW_BLOCKS * LENGTH + i;
      let pair = vec2f(llr(block / ROW_BLOCKS, position), llr(block / ROW_BLOCKS, position + LENGTH / 2u));
      pairs[(i / LANES * TEAMS + team) * LANES + i % LANES] = select(vec2f(0.0, boxPlus(pair.x, pair.y)), pair, side == 1u);
    }
    workgroupBarrier();
    second = decodeHalf(2u + side);
  }
  let decoded = joined(first, second);
  if (wins() && block == workgroup * TEAMS + team) {
    @unroll for (var word = 0u; word < WORDS; word++) {
      codewords[(block * WORDS + word) * LANES + local % LANES] = decoded.bits[word];
    }
  }
}

// A word of a row's codewords, with its bits in order.
fn word(row: u32, index: u32) -> u32 {
  let block = row * ROW_BLOCKS + index / (LENGTH / 32u);
  let firstRegister = index % (LENGTH / 32u) * (32u / LANES);
  var bits = 0u;
  @unroll for (var part = 0u; part < LANES; part++) {
    let own = codewords[(block * WORDS + firstRegister / 32u) * LANES + part] >> (firstRegister % 32u);
    @unroll for (var i = 0u; i < REGISTERS_A_WORD; i++) {
      bits |= ((own >> i) & 1u) << (31u - i * LANES - part);
    }
  }
  return bits;
}
