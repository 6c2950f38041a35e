// Each received point over its noise variance. The likeliest PSK word is the one that correlates best with these.

fn load(row: u32, index: u32) -> vec2f {
  return input(row, index) / noise(row, index);
}
