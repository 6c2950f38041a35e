// The steps that reduce each row to one value.
// Expects the functions consume, load, emit; the buffer partials; the constants LENGTH, COLUMNS, PARTS.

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
  partials[row * PARTS + part] = summary;
}
