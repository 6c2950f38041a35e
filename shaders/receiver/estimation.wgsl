// A receiver's knowledge of the channel. `batch.parameter` is N0, `bins` has the FFT bin of each subcarrier in use, and
// each block of `estimates` serves HELD fading blocks.

extern const MODES, HELD, PERIOD, PILOTS: u32;
extern const INTERFERENCE, KEPT_AMPLITUDE: f32;
extern var line, modes, timeWeights: array<vec2f>;
extern var bins: array<u32>;
extern fn noiseDensity() -> f32;
@reread extern fn densities(row: u32, index: u32) -> vec2f;
@reread extern fn estimates(block: u32, path: u32, subcarrier: u32) -> vec2f;
extern fn dataSymbol(number: u32) -> u32;
extern fn trueGain(block: u32, path: u32, bin: u32) -> vec2f;

fn densityWithInterference() -> f32 {
  return batch.parameter + INTERFERENCE;
}

// The noise density plus the estimate's mean square error. `line` is its (floor, slope), and `modes` are (eigenvalue, power).
fn densityWithError(row: u32, index: u32) -> vec2f {
  let density = noiseDensity();
  var total = density + line[0].x + line[0].y * density;
  for (var mode = 0u; mode < MODES; mode++) {
    total += modes[mode].y * density / (modes[mode].x + density);
  }
  return vec2f(total, 0.0);
}

// The value of densityWithError, which is the same for all frames of a batch.
fn densityOfBatch() -> f32 {
  return densities(0u, 0u).x;
}

// A block's gains from those on the PILOTS pilot symbols of its PERIOD. `timeWeights` is [position][pilot].
fn interpolatedInTime(block: u32, path: u32, subcarrier: u32) -> vec2f {
  var total = vec2f();
  @unroll for (var pilot = 0u; pilot < PILOTS; pilot++) {
    total += timeWeights[block % PERIOD * PILOTS + pilot].x * estimates(block / PERIOD * PILOTS + pilot, path, subcarrier);
  }
  return total;
}

fn estimatedGain(block: u32, path: u32, subcarrier: u32) -> vec2f {
  return estimates(block / HELD, path, subcarrier);
}

// |Ĥ − H|², where `block` counts only the blocks of data.
fn squareError(block: u32, path: u32, subcarrier: u32) -> vec2f {
  let amongAll = dataSymbol(block);
  let error = estimatedGain(amongAll, path, subcarrier) - KEPT_AMPLITUDE * trueGain(amongAll, path, bins[subcarrier]);
  return vec2f(power(error), 0.0);
}
