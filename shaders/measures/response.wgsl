// Sums |X|², |Y|², |Y − X|² and |Y − jX|² over each of BANDS equal bands of the LENGTH values in a row. The last two give
// ΣY·X* from sums that are never negative. An invocation takes one value through all the ROWS of a frame.
// Expects: sent(row, index), which is X; received(row, index), which is Y; accumulate(frame, quantity, value).
// Also expects the function power.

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
