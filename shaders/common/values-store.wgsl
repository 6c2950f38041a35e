// A sink that writes complex values to a buffer, [row][index].

fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  values[row * LENGTH + index] = value;
  return summary;
}
