// Merges the summaries of a team's LANES lanes into that of lane 0. At each of the LEVELS, a lane takes up to 16 others'.

fn combine(lane: u32, own: vec2f) -> vec2f {
  var summary = own;
  @unroll for (var level = 0u; level < LEVELS; level++) {
    const stride = 1u << (4u * (LEVELS - 1u - level));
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
