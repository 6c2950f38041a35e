// The inputs of one column: column, column + COLUMNS, column + 2·COLUMNS, ... They are loaded once, and stay in registers.

var<private> inputs: array<vec2f, INPUTS>;

fn gather(row: u32, column: u32) {
  @unroll for (var i = 0u; i < INPUTS; i++) {
    let index = column + i * COLUMNS;
    if ((i + 1u) * COLUMNS <= COUNT) {
      inputs[i] = twist(i, load(row, index));
    } else {
      inputs[i] = select(vec2f(), twist(i, load(row, min(index, COUNT - 1u))), index < COUNT);
    }
  }
}
