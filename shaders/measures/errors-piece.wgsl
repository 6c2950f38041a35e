// The wrong bits in one piece of a decoder's output, as a value that a reduction can add up.

fn load(row: u32, index: u32) -> vec2f {
  let decided = piece(row, index);
  let first = FIRST_DATA_BIT + decided.x;
  let truth = straddle(sent(row, first / 32u), sent(row, first / 32u + 1u), first % 32u);
  return vec2f(f32(countOneBits((decided.z ^ truth) & leadingOnes(i32(decided.y)))), 0.0);
}
