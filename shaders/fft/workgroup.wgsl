// What kernels.wgsl needs of a team in a workgroup, besides the passes of butterfly.wgsl.
//   ownTeam, firstCell, PARTS, write and read: from cells.wgsl.
//   GROUP: a number of neighbouring lanes that lie in one subgroup, with SHUFFLES = log2(GROUP).

extern const PARTS, LANES, SHUFFLES, LEVELS, GROUP, TEAMS: u32;
extern var ownTeam: u32;
extern fn write(address: u32, part: u32, value: vec2f);
extern fn firstCell() -> u32;
extern fn read(address: u32, part: u32, before: vec2f) -> vec2f;
extern fn merge(a: vec2f, b: vec2f) -> vec2f;

var<private> leads: bool;

fn setUp(team: u32, lane: u32) {
  ownTeam = team;
  leads = team == 0u && lane == 0u;
}

// A lane leaves its summary for the others in the cells, once the transform no longer needs them.
fn leave(lane: u32, summary: vec2f) {
  @unroll for (var part = 0u; part < PARTS; part++) {
    write(firstCell() + part * LANES + lane, part, summary);
  }
}

fn leftBy(lane: u32) -> vec2f {
  var summary = vec2f();
  @unroll for (var part = 0u; part < PARTS; part++) {
    summary = read(firstCell() + part * LANES + lane, part, summary);
  }
  return summary;
}

// Merges a team's summaries into that of lane 0: each group's by shuffles, and then up to 16 at each of the LEVELS of a tree.
fn combine(lane: u32, own: vec2f) -> vec2f {
  var summary = own;
  @unroll for (var level = 0u; level < SHUFFLES; level++) {
    summary = merge(summary, subgroupShuffleXor(summary, 1u << level));
  }
  @unroll for (var level = 0u; level < LEVELS; level++) {
    const stride = GROUP << (4u * (LEVELS - 1u - level));
    workgroupBarrier();
    leave(lane, summary);
    workgroupBarrier();
    if (lane < stride) {
      for (var other = lane + stride; other < min(16u * stride, LANES); other += stride) {
        summary = merge(summary, leftBy(other));
      }
    }
  }
  return summary;
}

fn broadcast(lane: u32, summary: vec2f) -> vec2f {
  workgroupBarrier();
  if (lane == 0u) {
    leave(0u, summary);
  }
  workgroupBarrier();
  return leftBy(0u);
}

// A bit for each team that has a lane over its ceiling. A workgroup of more than 32 teams never gives up.
var<workgroup> teamsOver: atomic<u32>;
var<workgroup> everyTeamOver: bool;

fn allGaveUp(over: bool) -> bool {
  if (over) {
    atomicOr(&teamsOver, 1u << (ownTeam % 32u));
  }
  workgroupBarrier();
  if (leads) {
    everyTeamOver = countOneBits(atomicExchange(&teamsOver, 0u)) == TEAMS;
  }
  return workgroupUniformLoad(&everyTeamOver);
}
