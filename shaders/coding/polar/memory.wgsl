// The LLRs of each path of a polar decoder. The 2^s of stage s begin at position 2^s, so all but the channel's fit in LENGTH.
// The small stages, which are used most, lie in workgroup memory, and the others in a buffer.
//   far: [block][path][position].
//   SLOTS: the paths of a workgroup.

extern const SLOTS, LENGTH, PATHS: u32;
extern var far: array<f32>;
extern fn channel(block: u32, index: u32) -> f32;

const NEAR = 32u;
var<workgroup> near: array<f32, SLOTS * NEAR>;

// `slot` numbers a path in its workgroup. An invocation past the last block has no part of the buffer, and is not `live`.
fn llrAt(block: u32, slot: u32, position: u32, live: bool) -> f32 {
  if (position < NEAR) {
    return near[slot * NEAR + position];
  }
  if (live && position < LENGTH) {
    return far[(block * PATHS + slot % PATHS) * LENGTH + position];
  }
  return channel(block, position % LENGTH);
}

fn keepLlr(block: u32, slot: u32, position: u32, llr: f32, live: bool) {
  if (position < NEAR) {
    near[slot * NEAR + position] = llr;
  } else if (live) {
    far[(block * PATHS + slot % PATHS) * LENGTH + position] = llr;
  }
}
