// What a user's selection method reads with point(index), and the calls of its functions. `positions` are those of the POINTS data
// subcarriers.

extern const POINTS: u32;
extern var positions: array<u32>;
@reread extern fn input(row: u32, index: u32) -> vec2f;
@reread extern fn before(row: u32, index: u32) -> f32;
extern fn turnTo(row: u32, probe: u32);
extern fn written(candidate: u32, index: u32) -> vec2f;

const PROBES = 8u;

// The current row and probe.
var<private> current: vec2u;

fn choose(row: u32, probe: u32) {
  current = vec2u(row, probe);
}

fn point(index: u32) -> vec2f {
  return input(current.x, positions[min(index, POINTS - 1u)]);
}

fn change(row: u32, candidate: u32, index: u32) -> vec2f {
  turnTo(row, 0u);
  return written(candidate, index);
}

// In place of the points, their noise's deviations at pseudo-random phases. The last probe is all zeros.
fn probePoint(index: u32) -> vec2f {
  var mixed = (index * PROBES + current.y) * 0x9e3779b1u;
  mixed = (mixed ^ (mixed >> 15u)) * 0x85ebca6bu;
  let deviation = sqrt(before(current.x, positions[min(index, POINTS - 1u)])) * f32(current.y < PROBES);
  return rotated(vec2f(deviation, 0.0), mixed >> 30u);
}

// The noise after the inverse, from its response to the probes. That is exact where each of its outputs follows from one point.
fn noise(row: u32, candidate: u32, index: u32) -> f32 {
  turnTo(row, PROBES);
  let offset = written(candidate, index);
  var total = 1e-20;
  for (var probe = 0u; probe < PROBES; probe++) {
    turnTo(row, probe);
    total += power(written(candidate, index) - offset) / f32(PROBES);
  }
  return total;
}
