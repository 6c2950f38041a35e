// The summaries of the parts of a row wait in a buffer, [row][part], until a later kernel merges them.

fn emit(row: u32, part: u32, summary: vec2f) {
  partials[row * PARTS + part] = summary;
}
