// The later passes of kernels.wgsl where one invocation has the whole row: there are none.

extern const RADIX, BRANCHES: u32;

fn setUp(team: u32, lane: u32) {}

fn toSamples(branch: u32, lane: u32, points: array<vec2f, RADIX>) -> array<vec2f, RADIX> {
  return points;
}

fn fromSamples(branch: u32, lane: u32, samples: array<vec2f, RADIX>) -> array<vec2f, RADIX> {
  return samples;
}

fn timeOf(branch: u32, lane: u32, slot: u32) -> u32 {
  return branch + BRANCHES * slot;
}

fn holds(lane: u32, slot: u32) -> bool {
  return true;
}

fn combine(lane: u32, summary: vec2f) -> vec2f {
  return summary;
}

fn broadcast(lane: u32, summary: vec2f) -> vec2f {
  return summary;
}

fn allGaveUp(over: bool) -> bool {
  return over;
}
