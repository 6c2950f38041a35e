// The turns of π/2-BPSK and offset QAM: FIRST_TURN for the even points of a row, and 90° more for the odd ones.

extern const FIRST_TURN: vec2f;
extern fn input(row: u32, index: u32) -> vec2f;

fn turn(index: u32) -> vec2f {
  return rotated(FIRST_TURN, index % 2u);
}

fn turned(row: u32, index: u32) -> vec2f {
  return multiply(input(row, index), turn(index));
}

fn turnedBack(row: u32, index: u32) -> vec2f {
  return multiply(input(row, index), conjugate(turn(index)));
}
