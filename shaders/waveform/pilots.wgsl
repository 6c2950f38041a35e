// Adds the pilots, which a symbol sends all with one random sign. `pilots` is 0 on the other subcarriers.

extern var pilots: array<vec2f>;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn polarity(row: u32, index: u32) -> u32;

fn load(row: u32, index: u32) -> vec2f {
  return input(row, index) + select(pilots[index], -pilots[index], polarity(row, 0u) >= 0x80000000u);
}
