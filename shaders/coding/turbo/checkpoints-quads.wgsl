// The forward metrics at the start of each window, four to an element, for a lane that owns a multiple of four states.

extern const LANES, OWNED_QUADS, WINDOWS, OWNED: u32;
extern var checkpoints: array<vec4f>;
extern fn address(row: u32, index: u32, length: u32) -> u32;

fn quadAddress(row: u32, window: u32, lane: u32, quad: u32) -> u32 {
  return address(row, (window * LANES + lane) * OWNED_QUADS + quad, WINDOWS * LANES * OWNED_QUADS);
}

fn keepCheckpoint(row: u32, window: u32, lane: u32, metrics: array<f32, OWNED>) {
  @unroll for (var quad = 0u; quad < OWNED_QUADS; quad++) {
    const i = 4u * quad;
    checkpoints[quadAddress(row, window, lane, quad)] = vec4f(metrics[i], metrics[i + 1u], metrics[i + 2u], metrics[i + 3u]);
  }
}

fn checkpoint(row: u32, window: u32, lane: u32) -> array<f32, OWNED> {
  var metrics: array<f32, OWNED>;
  @unroll for (var i = 0u; i < OWNED; i++) {
    let four = checkpoints[quadAddress(row, window, lane, i / 4u)];
    metrics[i] = four[i % 4u];
  }
  return metrics;
}
