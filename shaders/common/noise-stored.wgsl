// Undoes noise-store.wgsl.

fn noise(row: u32, index: u32) -> f32 {
  return load(row, index).x;
}
