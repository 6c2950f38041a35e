// The four-step method, for a transform too long for one kernel.

extern const BRANCHES, RADIX, PARTS: u32;
extern const UNROLLS_MEMORY: bool;
extern var roots: array<vec2f>;
extern fn loadInputs(row: u32, column: u32);
extern fn beginRow();
extern fn firstPass(branch: u32, column: u32) -> array<vec2f, RADIX>;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn next(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn emit(row: u32, part: u32, summary: vec2f);

// The first pass. An invocation has one column, in every branch, and writes its points, already twiddled, to a buffer:
// [row][time][column]. Each [row][time] then needs a shorter transform.
//   keep: the buffer's sink.
fn visit(row: u32, column: u32) {
  loadInputs(row, column);
  beginRow();
  let ratio = roots[column * BRANCHES];
  for (var branch = 0u; branch < BRANCHES; branch++) {
    var points = firstPass(branch, column);
    var twiddle = roots[column * branch];
    @unroll(UNROLLS_MEMORY) for (var m = 0u; m < RADIX; m++) {
      _ = keep(row * (BRANCHES * RADIX) + branch + BRANCHES * m, column, multiply(points[m], twiddle), vec2f());
      twiddle = multiply(twiddle, ratio);
    }
  }
}

// The sink of the shorter transforms: PARTS of their rows interleave into one.
//   next: the whole transform's sink.
fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  return next(row / PARTS, row % PARTS + PARTS * index, value, summary);
}

fn finish(row: u32, summary: vec2f) {
  emit(row / PARTS, row % PARTS, summary);
}
