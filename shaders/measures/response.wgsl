// Sums |X|², |Y|², |Y − X|² and |Y − jX|² over each of BANDS equal bands of the LENGTH values in a row. The last two give
// ΣY·X* from sums that are never negative. An invocation takes one value through all the ROWS of a frame.
//   sent(row, index): X.
//   received(row, index): Y.

extern const ROWS, BANDS, LENGTH: u32;
extern fn sent(row: u32, index: u32) -> vec2f;
extern fn received(row: u32, index: u32) -> vec2f;
extern fn accumulate(frame: u32, quantity: u32, value: f32);

fn visit(frame: u32, index: u32) {
  var sums = vec4f();
  for (var row = frame * ROWS; row < (frame + 1u) * ROWS; row++) {
    let x = sent(row, index);
    let y = received(row, index);
    sums += vec4f(power(x), power(y), power(y - x), power(y - vec2f(-x.y, x.x)));
  }
  for (var i = 0u; i < 4u; i++) {
    accumulate(frame, 4u * (index * BANDS / LENGTH) + i, sums[i]);
  }
}
