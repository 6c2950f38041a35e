// Stands in for sift.wgsl where a criterion has no limit.

fn sift(survivors: ptr<function, Survivors>, stem: Stem, limit: f32) -> bool {
  return true;
}
