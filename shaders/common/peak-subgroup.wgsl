// The merge of peak.wgsl over all invocations of a subgroup.

fn overSubgroup(summary: vec2f) -> vec2f {
  return vec2f(subgroupMax(summary.x), subgroupAdd(summary.y));
}
