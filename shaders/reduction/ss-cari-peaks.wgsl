// The peaks of a workgroup's LANES lanes meet in its memory, as the bits of floats that are not negative.

extern const LANES: u32;
extern alias Peaks;
extern fn gather(peaks: vec4f) -> vec4f;
extern fn speaks() -> bool;

var<workgroup> highest: array<atomic<u32>, 8>;

fn overLanes(own: Peaks, lane: u32) -> Peaks {
  var peaks = own;
  let gathered = array(gather(own[0]), gather(own[1]));
  if (speaks()) {
    @unroll for (var i = 0u; i < 8u; i++) {
      atomicMax(&highest[i], bitcast<u32>(gathered[i / 4u][i % 4u]));
    }
  }
  workgroupBarrier();
  @unroll for (var i = 0u; i < 8u; i++) {
    peaks[i / 4u][i % 4u] = bitcast<f32>(atomicLoad(&highest[i]));
  }
  workgroupBarrier();
  for (var i = lane; i < 8u; i += LANES) {
    atomicStore(&highest[i], 0u);
  }
  workgroupBarrier();
  return peaks;
}
