// One lane of each subgroup brings the peaks of all its lanes to the workgroup's memory, whichever lanes those are.

fn gather(peaks: vec4f) -> vec4f {
  return subgroupMax(peaks);
}

fn speaks() -> bool {
  return subgroupElect();
}
