// Stands in for sift.wgsl and the probes, where a criterion has no limit.

fn share(frame: Stem) {}

fn sift(survivors: ptr<function, Survivors>, stem: Stem, limit: f32) -> bool {
  return true;
}
