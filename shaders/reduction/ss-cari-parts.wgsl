// What SS-CARI with wide subblocks works out before its search. A pair has ROWS_A_PAIR rows: both whole symbols, and then
// for each subblock the sum and the difference of the antennas on its subcarriers, with zeros elsewhere.

extern const ROWS_A_PAIR, WIDTH, SUBBLOCKS: u32;
extern var subblockEnergies: array<vec4f>;
extern fn data(row: u32, index: u32) -> vec2f;
extern fn isPilot(index: u32) -> bool;

fn load(row: u32, index: u32) -> vec2f {
  let pair = row / ROWS_A_PAIR;
  let part = row % ROWS_A_PAIR / 2u;
  let first = data(2u * pair, index);
  let second = data(2u * pair + 1u, index);
  let whole = select(first, second, row % 2u == 1u);
  let mixed = first + select(second, -second, row % 2u == 1u);
  return select(select(vec2f(), mixed, index / WIDTH + 1u == part && !isPilot(index)), whole, part == 0u);
}

// An invocation takes a subblock: its energy on each antenna, and what a swap moves from the first to the second.
fn weigh(pair: u32, subblock: u32) {
  var total = vec4f();
  for (var index = subblock * WIDTH; index < (subblock + 1u) * WIDTH; index++) {
    let own = vec2f(power(data(2u * pair, index)), power(data(2u * pair + 1u, index)));
    total += vec4f(own, select(own.x - own.y, 0.0, isPilot(index)), 0.0);
  }
  subblockEnergies[pair * SUBBLOCKS + subblock] = total;
}
