// The LLRs of each path of a polar decoder. The 2^s of stage s begin at place 2^s, so all but the channel's fit in LENGTH.
// The small stages, which are used most, lie in workgroup memory, and the others in a buffer.
//   far: [block][path][place].
//   SLOTS: the paths of a workgroup.

extern const SLOTS, LENGTH, PATHS: u32;
extern var far: array<f32>;
extern fn channel(block: u32, index: u32) -> f32;

const NEAR = 32u;
var<workgroup> near: array<f32, SLOTS * NEAR>;

// `slot` numbers a path in its workgroup. An invocation past the last block has no part of the buffer, and is not `live`.
fn llrAt(block: u32, slot: u32, place: u32, live: bool) -> f32 {
  if (place < NEAR) {
    return near[slot * NEAR + place];
  }
  if (live && place < LENGTH) {
    return far[(block * PATHS + slot % PATHS) * LENGTH + place];
  }
  return channel(block, place % LENGTH);
}

fn keepLlr(block: u32, slot: u32, place: u32, llr: f32, live: bool) {
  if (place < NEAR) {
    near[slot * NEAR + place] = llr;
  } else if (live) {
    far[(block * PATHS + slot % PATHS) * LENGTH + place] = llr;
  }
}
