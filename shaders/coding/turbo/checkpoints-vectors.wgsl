// The forward metrics at the start of each window, four to an element, for a lane that owns a multiple of four states.

extern const LANES, OWNED_VECTORS, WINDOWS, OWNED: u32;
extern var checkpoints: array<vec4f>;
extern fn address(row: u32, index: u32, length: u32) -> u32;

fn vectorAddress(row: u32, window: u32, lane: u32, vector: u32) -> u32 {
  return address(row, (window * LANES + lane) * OWNED_VECTORS + vector, WINDOWS * LANES * OWNED_VECTORS);
}

fn keepCheckpoint(row: u32, window: u32, lane: u32, metrics: array<f32, OWNED>) {
  @unroll for (var vector = 0u; vector < OWNED_VECTORS; vector++) {
    const i = 4u * vector;
    checkpoints[vectorAddress(row, window, lane, vector)] = vec4f(metrics[i], metrics[i + 1u], metrics[i + 2u], metrics[i + 3u]);
  }
}

fn checkpoint(row: u32, window: u32, lane: u32) -> array<f32, OWNED> {
  var metrics: array<f32, OWNED>;
  @unroll for (var i = 0u; i < OWNED; i++) {
    let four = checkpoints[vectorAddress(row, window, lane, i / 4u)];
    metrics[i] = four[i % 4u];
  }
  return metrics;
}
