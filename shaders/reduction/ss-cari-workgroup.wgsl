// Every lane reads the subblock itself, and peaks meet in workgroup memory, as the bits of floats that are not negative.

var<workgroup> highest: array<atomic<u32>, 8>;

// Readies a group for `toneOf`, and gives its energy on each antenna.
fn fetch(pair: u32, group: u32, lane: u32) -> vec2f {
  var energies = vec2f();
  @unroll for (var j = 0u; j < RADIX; j++) {
    energies += energiesOf(readTone(pair, group, j));
  }
  return energies;
}

fn toneOf(pair: u32, group: u32, j: u32) -> Tone {
  return readTone(pair, group, j);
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

// No choice is dropped here, since to ask the other lanes would take barriers.
fn inAnyLane(own: u32) -> u32 {
  return 0u;
}
