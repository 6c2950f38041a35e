// The turns of π/2-BPSK: 45° for the even points of a row, and 135° for the odd ones.

extern fn input(row: u32, index: u32) -> vec2f;

fn turn(index: u32) -> vec2f {
  return vec2f(select(1.0, -1.0, index % 2u == 1u), 1.0) * sqrt(0.5);
}

fn turned(row: u32, index: u32) -> vec2f {
  return multiply(input(row, index), turn(index));
}

fn turnedBack(row: u32, index: u32) -> vec2f {
  return multiply(input(row, index), conjugate(turn(index)));
}
