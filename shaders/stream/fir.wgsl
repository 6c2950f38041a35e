// An FIR filter of 2·HALF + 1 real taps, with no delay, on closed loops of LENGTH samples.
// Overlap-save cuts each row into SEGMENTS, of which each gives HOP outputs.

extern const HALF, LENGTH, SEGMENTS, HOP: u32;
extern var taps: array<vec2f>;
@reread extern fn input(row: u32, index: u32) -> vec2f;
@reread extern fn stream(row: u32, time: u32) -> vec2f;
extern fn filtered(row: u32, index: u32) -> vec2f;

fn direct(row: u32, time: u32) -> vec2f {
  var total = vec2f();
  for (var tap = 0u; tap <= 2u * HALF; tap++) {
    total += input(row, (time + HALF + (LENGTH - tap % LENGTH)) % LENGTH) * taps[tap].x;
  }
  return total;
}

// The segments of overlap-save, as rows [row][segment].
fn segment(row: u32, index: u32) -> vec2f {
  return stream(row / SEGMENTS, (row % SEGMENTS * HOP + index + (LENGTH - HALF % LENGTH)) % LENGTH);
}

// Each sample from its filtered segment.
fn joined(row: u32, time: u32) -> vec2f {
  return filtered(row * SEGMENTS + time / HOP, time % HOP + HALF);
}
