// Whether any invocation of a workgroup says yes. Each vote has a number of its own, from 1.

var<workgroup> latestCarried: atomic<u32>;
var<workgroup> announced: u32;

fn anyVotes(yes: bool, vote: u32, local: u32) -> bool {
  if (yes) {
    atomicStore(&latestCarried, vote);
  }
  workgroupBarrier();
  if (local == 0u) {
    announced = atomicLoad(&latestCarried);
  }
  return workgroupUniformLoad(&announced) == vote;
}
