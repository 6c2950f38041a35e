// Keeps each row's (peak power, mean power) for later kernels.

fn report(row: u32, peak: f32, mean: f32) {
  _ = consume(row, 0u, vec2f(peak, mean), vec2f());
}
