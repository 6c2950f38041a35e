// Under a frequency offset a subcarrier keeps the share KEPT of its power, and gets the rest from its neighbours.

fn noise(row: u32, bin: u32) -> f32 {
  return (before(row, bin) + (1.0 - KEPT)) / KEPT;
}
