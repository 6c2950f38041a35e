// The later passes of kernels.wgsl, through workgroup memory, [team][position], one branch of PIECE points at a time.
// A gap after every PADDED points keeps the strided reads of the last pass off each other's banks.
//
// Expects: LANES, TEAMS, RADIX and TEAM_POINTS; lastPass and lastPassTransposed from butterfly.wgsl; the sink's merge.
// Also expects the function overSubgroup; the constants SLOTS, LEVELS, MARK_WORDS.

var<workgroup> exchange: array<vec2f, TEAMS * TEAM_POINTS>;
var<private> ownTeam: u32;
var<private> leads: bool;

fn setUp(team: u32, lane: u32) {
  ownTeam = team;
  leads = team == 0u && lane == 0u;
}

fn address(position: u32) -> u32 {
  let inPiece = position % PIECE;
  return ownTeam * TEAM_POINTS + inPiece + inPiece / PADDED;
}

fn read(position: u32) -> vec2f {
  return exchange[address(position)];
}

fn write(position: u32, value: vec2f) {
  exchange[address(position)] = value;
}

fn toSamples(branch: u32, lane: u32, points: array<vec2f, RADIX>) -> array<vec2f, SLOTS> {
  workgroupBarrier();
  @unroll for (var m = 0u; m < RADIX; m++) {
    write(lane + m * LANES, points[m]);
  }
  return lastPass(branch, lane);
}

fn fromSamples(branch: u32, lane: u32, samples: array<vec2f, SLOTS>) -> array<vec2f, RADIX> {
  lastPassTransposed(branch, lane, samples);
  workgroupBarrier();
  var points: array<vec2f, RADIX>;
  @unroll for (var m = 0u; m < RADIX; m++) {
    points[m] = read(lane + m * LANES);
  }
  return points;
}

// Where a lane leaves its summary for the others, once the transform no longer needs the memory.
fn summaryAddress(lane: u32) -> u32 {
  return ownTeam * TEAM_POINTS + lane;
}

// Merges a team's summaries into that of lane 0. At each of the LEVELS, a lane takes up to 16 others'.
fn combineByTree(lane: u32, own: vec2f) -> vec2f {
  var summary = own;
  @unroll for (var level = 0u; level < LEVELS; level++) {
    const stride = 1u << (4u * (LEVELS - 1u - level));
    workgroupBarrier();
    exchange[summaryAddress(lane)] = summary;
    workgroupBarrier();
    if (lane < stride) {
      @rolled for (var other = lane + stride; other < min(16u * stride, LANES); other += stride) {
        summary = merge(summary, exchange[summaryAddress(other)]);
      }
    }
  }
  return summary;
}

var<workgroup> marks: array<atomic<u32>, TEAMS * MARK_WORDS>;

// Merges them by the sink's overSubgroup. A subgroup may have any size, and any lanes of any of the teams.
// Its lowest lane of each team leaves their merged summary, and marks itself.
fn combineBySubgroups(lane: u32, own: vec2f) -> vec2f {
  workgroupBarrier();
  @unroll for (var team = 0u; team < TEAMS; team++) {
    let inTeam = team == ownTeam;
    let merged = overSubgroup(select(vec2f(), own, inTeam));
    let lowest = subgroupMin(select(LANES, lane, inTeam));
    if (inTeam && lane == lowest) {
      exchange[summaryAddress(lane)] = merged;
      atomicOr(&marks[team * MARK_WORDS + lane / 32u], 1u << (lane % 32u));
    }
  }
  workgroupBarrier();
  var summary = vec2f();
  if (lane == 0u) {
    for (var word = 0u; word < MARK_WORDS; word++) {
      for (var left = atomicExchange(&marks[ownTeam * MARK_WORDS + word], 0u); left != 0u; left &= left - 1u) {
        summary = merge(summary, exchange[summaryAddress(32u * word + firstTrailingBit(left))]);
      }
    }
  }
  return summary;
}

fn broadcast(lane: u32, summary: vec2f) -> vec2f {
  workgroupBarrier();
  if (lane == 0u) {
    exchange[summaryAddress(0u)] = summary;
  }
  workgroupBarrier();
  return exchange[summaryAddress(0u)];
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
