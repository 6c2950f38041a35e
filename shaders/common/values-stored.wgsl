// Complex values kept in a buffer, [row][index].

fn load(row: u32, index: u32) -> vec2f {
  return values[row * LENGTH + index];
}
