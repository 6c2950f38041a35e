// Stands in for prune.wgsl and the projections, where a criterion has no limit.

extern alias PartialWord, Survivors;

fn share(frame: PartialWord) {}

fn prune(survivors: ptr<function, Survivors>, partial: PartialWord, limit: f32) -> bool {
  return true;
}
