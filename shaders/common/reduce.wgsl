// The steps that reduce each row to one value.

extern const LENGTH, COLUMNS: u32;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn load(row: u32, index: u32) -> vec2f;
extern fn emit(row: u32, part: u32, summary: vec2f);

// One level of a reduction. An invocation takes every COLUMNS-th element of a row, so that neighbours read
// neighbouring words, and always in the same order, so that a float sum is the same in every run.
fn visit(row: u32, column: u32) {
  var summary = vec2f();
  for (var index = column; index < LENGTH; index += COLUMNS) {
    summary = consume(row, index, load(row, index), summary);
  }
  emit(row, column, summary);
}

// The summaries of the parts of a row wait in a buffer, [row][part], until a later kernel merges them.
fn emitPartial(row: u32, part: u32, summary: vec2f) {
  _ = keep(row, part, summary, vec2f());
}
