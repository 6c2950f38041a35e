// Sums |X|², |Y|² and |Y − X|² over the mapper's points X and a signal analyser's estimates Y of them. An invocation takes
// every COLUMNS-th of the LENGTH points in a row.
// Expects: sent(row, index) and measured(row, index); accumulate(frame, quantity, value); FIRST_QUANTITY; ROWS in a frame.
// Also expects the function power.

fn visit(row: u32, column: u32) {
  var sums = vec3f();
  for (var index = column; index < LENGTH; index += COLUMNS) {
    let x = sent(row, index);
    let y = measured(row, index);
    sums += vec3f(power(x), power(y), power(y - x));
  }
  for (var i = 0u; i < 3u; i++) {
    accumulate(row / ROWS, FIRST_QUANTITY + i, sums[i]);
  }
}
