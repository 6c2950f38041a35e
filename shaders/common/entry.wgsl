// The entry point of every kernel. Workgroups come in two dimensions only because one holds too few.

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) grid: vec3u,
  @builtin(local_invocation_index) local: u32,
) {
  run(id.y * grid.x + id.x, local);
}
