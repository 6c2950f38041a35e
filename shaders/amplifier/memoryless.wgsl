// A memoryless amplifier.
// Expects: input(row, index); gain(inputPower), the model's AM/AM and AM/PM.
// Also expects the functions multiply, power.

fn load(row: u32, index: u32) -> vec2f {
  let x = input(row, index);
  return multiply(x, gain(power(x)));
}
