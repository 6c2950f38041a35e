// From input(row, pilot), the least-squares gains on the PILOTS pilots, to gains on all SUBCARRIERS in use.

extern const PILOTS, MODES, SUBCARRIERS: u32;
extern const MEAN, VARIANCE: f32;
extern var lines, matched, eigenvalues, shapes: array<vec2f>;
extern var pilotOn: array<u32>;
@reread extern fn input(row: u32, index: u32) -> vec2f;
extern fn noiseDensity() -> f32;

// Linear interpolation. `lines` has for each subcarrier the pilot below it, and the weight of the pilot after that one.
fn onLine(row: u32, position: u32) -> vec2f {
  let line = lines[position];
  let below = u32(line.x);
  return mix(input(row, below), input(row, min(below + 1u, PILOTS - 1u)), line.y);
}

// The MMSE estimate of the real coefficient of one eigenvector of the channel. `matched` is [pilot][mode].
fn amountOfMode(row: u32, mode: u32) -> vec2f {
  var total = 0.0;
  for (var pilot = 0u; pilot < PILOTS; pilot++) {
    total += dot(matched[pilot * MODES + mode], input(row, pilot));
  }
  return vec2f(total / (eigenvalues[mode].x + noiseDensity()), 0.0);
}

// The gain that the eigenvectors add up to, where input(row, mode) is from amountOfMode. `shapes` is [mode][subcarrier].
fn sumOfModes(row: u32, position: u32) -> vec2f {
  var total = vec2f();
  for (var mode = 0u; mode < MODES; mode++) {
    total += shapes[mode * SUBCARRIERS + position] * input(row, mode).x;
  }
  return total;
}

// The MMSE estimate of a gain with that MEAN and VARIANCE, from its own pilot alone.
fn shrunk(row: u32, position: u32) -> vec2f {
  return mix(vec2f(MEAN, 0.0), input(row, pilotOn[position]), VARIANCE / (VARIANCE + noiseDensity()));
}
