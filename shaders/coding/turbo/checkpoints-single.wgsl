// The forward metrics at the start of each window, one to an element, with those of a team's lanes side by side.

extern const OWNED, WINDOWS, LANES: u32;
extern var checkpoints: array<f32>;
extern fn address(row: u32, index: u32, length: u32) -> u32;

fn metricAddress(row: u32, window: u32, lane: u32, i: u32) -> u32 {
  return address(row, window * OWNED + i, WINDOWS * OWNED) * LANES + lane;
}

fn keepCheckpoint(row: u32, window: u32, lane: u32, metrics: array<f32, OWNED>) {
  @unroll for (var i = 0u; i < OWNED; i++) {
    checkpoints[metricAddress(row, window, lane, i)] = metrics[i];
  }
}

fn checkpoint(row: u32, window: u32, lane: u32) -> array<f32, OWNED> {
  var metrics: array<f32, OWNED>;
  @unroll for (var i = 0u; i < OWNED; i++) {
    metrics[i] = checkpoints[metricAddress(row, window, lane, i)];
  }
  return metrics;
}
