// Merges the summaries of a team's LANES lanes into that of lane 0, by subgroup operations. A subgroup may have any size,
// and any lanes of any of the TEAMS teams. Its lowest lane of each team leaves their merged summary, and marks itself.

var<workgroup> marks: array<atomic<u32>, TEAMS * MARK_WORDS>;

fn combine(lane: u32, own: vec2f) -> vec2f {
  workgroupBarrier();
  @unroll for (var team = 0u; team < TEAMS; team++) {
    let inTeam = team == ownTeam();
    let merged = overSubgroup(select(vec2f(), own, inTeam));
    let lowest = subgroupMin(select(LANES, lane, inTeam));
    if (inTeam && lane == lowest) {
      leave(lane, merged);
      atomicOr(&marks[team * MARK_WORDS + lane / 32u], 1u << (lane % 32u));
    }
  }
  workgroupBarrier();
  var summary = vec2f();
  if (lane == 0u) {
    for (var word = 0u; word < MARK_WORDS; word++) {
      for (var left = atomicExchange(&marks[ownTeam() * MARK_WORDS + word], 0u); left != 0u; left &= left - 1u) {
        summary = merge(summary, leftBy(32u * word + firstTrailingBit(left)));
      }
    }
  }
  return summary;
}
