// A forward transform is an inverse one between two conjugations.

fn load(row: u32, index: u32) -> vec2f {
  return conjugate(input(row, index));
}
