// Scales each row by the factor that takes one of its mean powers to another.

extern fn input(row: u32, index: u32) -> vec2f;
extern fn wanted(row: u32, index: u32) -> vec2f;
extern fn actual(row: u32, index: u32) -> vec2f;

fn load(row: u32, index: u32) -> vec2f {
  return input(row, index) * sqrt(wanted(row, 0u).y / actual(row, 0u).y);
}

// The peak and the mean power of a row after the scaling.
fn powersAfter(row: u32, index: u32) -> vec2f {
  let before = actual(row, 0u);
  return before * (wanted(row, 0u).y / before.y);
}
