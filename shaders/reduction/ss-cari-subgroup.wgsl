// The lanes are one subgroup. Each reads a share of a subblock, and shuffles carry the rest.

var<private> held: array<Slot, SHARE>;

fn fetch(pair: u32, subblock: u32, lane: u32) {
  @unroll for (var i = 0u; i < SHARE; i++) {
    held[i] = readSlot(pair, subblock, min(i * LANES + lane, RADIX - 1u));
  }
}

fn slot(pair: u32, subblock: u32, j: u32) -> Slot {
  let own = held[j / LANES];
  let owner = j % LANES;
  return Slot(
    subgroupShuffle(own.first, owner),
    subgroupShuffle(own.second, owner),
    subgroupShuffle(own.turn, owner),
    subgroupShuffle(own.bin, owner),
  );
}

fn overLanes(own: Peaks, lane: u32) -> Peaks {
  var peaks = own;
  @unroll for (var level = 0u; level < LEVELS; level++) {
    peaks[0] = max(peaks[0], subgroupShuffleXor(peaks[0], 1u << level));
    peaks[1] = max(peaks[1], subgroupShuffleXor(peaks[1], 1u << level));
  }
  return peaks;
}
