// Sums |X|², |Y|² and |Y − X|² over the mapper's points X and a signal analyser's estimates Y of them. An invocation takes
// every COLUMNS-th of the LENGTH points in a row.
//   ROWS: the rows in a frame. Row r adds to the sums of antenna r % ANTENNAS, which lie STRIDE apart.

extern const LENGTH, COLUMNS, ROWS, FIRST_QUANTITY, ANTENNAS, STRIDE: u32;
extern fn sent(row: u32, index: u32) -> vec2f;
extern fn measured(row: u32, index: u32) -> vec2f;
extern fn accumulate(frame: u32, quantity: u32, value: f32);

fn visit(row: u32, column: u32) {
  var sums = vec3f();
  for (var index = column; index < LENGTH; index += COLUMNS) {
    let x = sent(row, index);
    let y = measured(row, index);
    sums += vec3f(power(x), power(y), power(y - x));
  }
  for (var i = 0u; i < 3u; i++) {
    accumulate(row / ROWS, FIRST_QUANTITY + row % ANTENNAS * STRIDE + i, sums[i]);
  }
}
