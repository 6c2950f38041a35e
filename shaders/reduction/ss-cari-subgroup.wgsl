// The lanes are one subgroup. Each reads a share of a group, and shuffles carry the rest.

extern const SHARE, LANES, RADIX, LEVELS: u32;
extern alias Tone, Peaks;
extern fn readTone(pair: u32, group: u32, j: u32) -> Tone;
extern fn energiesOf(tone: Tone) -> vec2f;

var<private> held: array<Tone, SHARE>;

fn fetch(pair: u32, group: u32, lane: u32) -> vec2f {
  var energies = vec2f();
  @unroll for (var i = 0u; i < SHARE; i++) {
    held[i] = readTone(pair, group, min(i * LANES + lane, RADIX - 1u));
    energies += select(vec2f(), energiesOf(held[i]), i * LANES + lane < RADIX);
  }
  @unroll for (var level = 0u; level < LEVELS; level++) {
    energies += subgroupShuffleXor(energies, 1u << level);
  }
  return energies;
}

fn toneOf(pair: u32, group: u32, j: u32) -> Tone {
  let own = held[j / LANES];
  let data = subgroupShuffle(vec4f(own.first, own.second), j % LANES);
  return Tone(data.xy, data.zw, subgroupShuffle(own.bin, j % LANES), subgroupShuffle(own.turn, j % LANES));
}

fn overLanes(own: Peaks, lane: u32) -> Peaks {
  var peaks = own;
  @unroll for (var level = 0u; level < LEVELS; level++) {
    @unroll for (var antenna = 0u; antenna < 2u; antenna++) {
      let bits = bitcast<vec4i>(peaks[antenna]);
      peaks[antenna] = bitcast<vec4f>(max(bits, subgroupShuffleXor(bits, 1u << level)));
    }
  }
  return peaks;
}

fn inAnyLane(own: u32) -> u32 {
  var flags = own;
  @unroll for (var level = 0u; level < LEVELS; level++) {
    flags |= subgroupShuffleXor(flags, 1u << level);
  }
  return flags;
}
