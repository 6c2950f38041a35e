// The entry point of every kernel. Workgroups come in two dimensions only because one holds too few.

extern const WORKGROUP_SIZE: u32;
extern fn run(workgroup: u32, local: u32);

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) grid: vec3u,
  @builtin(local_invocation_index) local: u32,
) {
  let workgroup = id.y * grid.x + id.x;
  progress = f32(workgroup) / f32(grid.x * grid.y);
  run(workgroup, local);
}
