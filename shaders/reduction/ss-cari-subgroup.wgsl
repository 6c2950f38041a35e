// The lanes are one subgroup. Each reads a share of a group, and shuffles carry the rest.

var<private> held: array<Tone, SHARE>;

fn fetch(pair: u32, group: u32, lane: u32) {
  @unroll for (var i = 0u; i < SHARE; i++) {
    held[i] = readTone(pair, group, min(i * LANES + lane, RADIX - 1u), 1u);
  }
}

// What is held has the phase at sample 1. Its powers are cheaper here than reading the others.
fn toneOf(pair: u32, group: u32, j: u32, lane: u32) -> Tone {
  let own = held[j / LANES];
  var turn = subgroupShuffle(own.start, j % LANES);
  var start = select(vec2f(1.0, 0.0), turn, (lane & 1u) != 0u);
  @unroll for (var level = 1u; level < LEVELS; level++) {
    turn = multiply(turn, turn);
    start = select(start, multiply(start, turn), (lane & (1u << level)) != 0u);
  }
  return Tone(subgroupShuffle(own.first, j % LANES), subgroupShuffle(own.second, j % LANES), start, multiply(turn, turn));
}

fn overLanes(own: Peaks, lane: u32) -> Peaks {
  var peaks = own;
  @unroll for (var level = 0u; level < LEVELS; level++) {
    peaks[0] = max(peaks[0], subgroupShuffleXor(peaks[0], 1u << level));
    peaks[1] = max(peaks[1], subgroupShuffleXor(peaks[1], 1u << level));
  }
  return peaks;
}
