// A sink for all POINTS bins of a transform. It keeps the WIDTH of them that begin BELOW bins under DC.

fn consume(row: u32, bin: u32, value: vec2f, summary: vec2f) -> vec2f {
  let position = (bin + BELOW) % POINTS;
  if (position < WIDTH) {
    _ = keep(row, position, value, summary);
  }
  return summary;
}
