// The receiver looks for each LLR where its bit was sent.

fn llr(row: u32, index: u32) -> f32 {
  return received(row, destinations[index]);
}
