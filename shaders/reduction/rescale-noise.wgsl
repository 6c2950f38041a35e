// The noise variance after rescale.wgsl.

extern fn before(row: u32, subcarrier: u32) -> f32;
extern fn wanted(row: u32, index: u32) -> vec2f;
extern fn actual(row: u32, index: u32) -> vec2f;

fn noise(row: u32, index: u32) -> f32 {
  return before(row, index) * wanted(row, 0u).y / actual(row, 0u).y;
}
