// A sink's reduction, in the shape of the hooks of reduce.wgsl.

extern fn merge(a: vec2f, b: vec2f) -> vec2f;
extern fn finish(row: u32, summary: vec2f);

fn consume(row: u32, part: u32, partial: vec2f, summary: vec2f) -> vec2f {
  return merge(summary, partial);
}

fn emit(row: u32, part: u32, summary: vec2f) {
  finish(row, summary);
}
