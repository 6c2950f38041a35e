// SS-CARI without subgroups: every lane reads the subblock itself.

extern const RADIX: u32;
extern alias Tone;
extern fn energiesOf(tone: Tone) -> vec2f;
extern fn readTone(pair: u32, group: u32, j: u32) -> Tone;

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

// No choice is dropped here, since to ask the other lanes would take barriers.
fn inAnyLane(own: u32) -> u32 {
  return 0u;
}
