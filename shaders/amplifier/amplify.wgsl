// A memoryless amplifier. `guide` is its operating point: the gain into it, the complex gain after it that makes the
// mean power 1 and the mean phase 0, and what is then left of the input in the output.

fn load(row: u32, index: u32) -> vec2f {
  let x = input(row, index) * guide[0];
  return multiply(multiply(x, gain(power(x))), vec2f(guide[1], guide[2]));
}
