// Counts the invocations that are not where they would be if each subgroup were a run of neighbours, in order.
// This is a whole shader, which is not linked.

enable subgroups;

@group(0) @binding(0) var<storage, read_write> misplaced: atomic<u32>;

@compute @workgroup_size(256)
fn main(
  @builtin(local_invocation_index) local: u32,
  @builtin(subgroup_invocation_id) lane: u32,
  @builtin(subgroup_size) size: u32,
) {
  let first = subgroupBroadcastFirst(local);
  if (lane != local % size || first != local - lane) {
    atomicAdd(&misplaced, 1u);
  }
}
