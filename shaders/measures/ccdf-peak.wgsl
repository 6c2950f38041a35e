// The PAPR of a symbol. Every stage keeps the ensemble's mean power at 1.

fn report(row: u32, peak: f32, mean: f32) {
  record(setOf(row), peak / select(1.0, mean, OWN_MEAN));
}
