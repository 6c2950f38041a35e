// Scales each row by the factor that takes one of its mean powers to another.

fn load(row: u32, index: u32) -> vec2f {
  return input(row, index) * sqrt(wanted(row, 0u).y / actual(row, 0u).y);
}
