// A forward transform of all bins is an inverse one between two conjugations.

extern const SCALE: f32;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn next(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;

fn load(row: u32, index: u32) -> vec2f {
  return conjugate(input(row, index));
}

fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  return next(row, index, conjugate(value) * SCALE, summary);
}
