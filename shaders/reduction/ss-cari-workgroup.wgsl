// Every lane reads the subblock itself, and peaks meet in workgroup memory, as the bits of floats that are not negative.

var<workgroup> highest: array<atomic<u32>, 8>;

fn fetch(pair: u32, group: u32, lane: u32) {}

fn toneOf(pair: u32, group: u32, j: u32, lane: u32) -> Tone {
  return readTone(pair, group, j, lane);
}

fn overLanes(own: Peaks, lane: u32) -> Peaks {
  var peaks = own;
  @unroll for (var i = 0u; i < 8u; i++) {
    atomicMax(&highest[i], bitcast<u32>(own[i / 4u][i % 4u]));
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
