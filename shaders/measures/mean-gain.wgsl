// Sums |x|², |y|², |y − x|² and |y − jx|² over the input x and the output y of a step. The last two give Σ y·x* from sums that
// are never negative. An invocation takes every COLUMNS-th sample of a row.
//   FIRST and counted(frame): the samples that count.
//   ROWS: the rows in a frame.

extern const ROWS, COLUMNS, FIRST: u32;
extern fn counted(frame: u32) -> u32;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn output(row: u32, index: u32) -> vec2f;
extern fn accumulate(frame: u32, quantity: u32, value: f32);

fn visit(row: u32, column: u32) {
  var sums = vec4f();
  for (var n = column; n < counted(row / ROWS); n += COLUMNS) {
    let x = input(row, FIRST + n);
    let y = output(row, FIRST + n);
    sums += vec4f(power(x), power(y), power(y - x), power(y - vec2f(-x.y, x.x)));
  }
  for (var i = 0u; i < 4u; i++) {
    accumulate(row / ROWS, i, sums[i]);
  }
}
