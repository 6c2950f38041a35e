// A memoryless amplifier.
//   gain(inputPower): the model's AM/AM and AM/PM.

extern fn input(row: u32, index: u32) -> vec2f;
extern fn gain(inputPower: f32) -> vec2f;

fn load(row: u32, index: u32) -> vec2f {
  let x = input(row, index);
  return multiply(x, gain(power(x)));
}
