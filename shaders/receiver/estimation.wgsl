// A receiver's knowledge of the channel. `batch.parameter` is N0, `bins` are those of the subcarriers in use, and
// estimates(row, place) are rows [estimate][path], of which each serves HELD fading blocks.

extern const TRANSMITTERS, RECEIVERS, MODES, SLOTS, HELD, PERIOD, PILOTS: u32;
extern const INTERFERENCE, KEPT_AMPLITUDE: f32;
extern var line, modes, timeWeights: array<vec2f>;
extern var bins: array<u32>;
extern fn noiseDensity() -> f32;
extern fn densities(row: u32, index: u32) -> vec2f;
extern fn received(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f;
extern fn rows(row: u32, index: u32) -> vec2f;
extern fn estimates(row: u32, index: u32) -> vec2f;
extern fn dataSymbol(number: u32) -> u32;
extern fn trueGain(block: u32, path: u32, bin: u32) -> vec2f;

const PATHS = TRANSMITTERS * RECEIVERS;

fn densityWithInterference() -> f32 {
  return batch.parameter + INTERFERENCE;
}

// Adds the expected square error of the estimate. `line` is its (floor, slope), and `modes` are (eigenvalue, power).
fn densityWithError(row: u32, index: u32) -> vec2f {
  let density = noiseDensity();
  var total = density + line[0].x + line[0].y * density;
  for (var mode = 0u; mode < MODES; mode++) {
    total += modes[mode].y * density / (modes[mode].x + density);
  }
  return vec2f(total, 0.0);
}

// The value of densityWithError, which is the same for all frames of a batch.
fn storedDensity() -> f32 {
  return densities(0u, 0u).x;
}

// The subcarriers in use among the bins that arrive, as rows [block][slot][receiver].
fn subcarrierInUse(row: u32, place: u32) -> vec2f {
  return received(row / (SLOTS * RECEIVERS), row / RECEIVERS % SLOTS, row % RECEIVERS, bins[place]);
}

fn storedSubcarrier(block: u32, slot: u32, receiver: u32, place: u32) -> vec2f {
  return rows((block * SLOTS + slot) * RECEIVERS + receiver, place);
}

// A block's gains from those on the PILOTS pilot symbols of its PERIOD, as rows [block][path]. `timeWeights` is [position][pilot].
fn interpolatedInTime(row: u32, place: u32) -> vec2f {
  let block = row / PATHS;
  var total = vec2f();
  @unroll for (var pilot = 0u; pilot < PILOTS; pilot++) {
    total += timeWeights[block % PERIOD * PILOTS + pilot].x * estimates((block / PERIOD * PILOTS + pilot) * PATHS + row % PATHS, place);
  }
  return total;
}

fn estimatedGain(block: u32, path: u32, place: u32) -> vec2f {
  return estimates(block / HELD * PATHS + path, place);
}

// |Ĥ − H|², as rows [block of data][path].
fn squareError(row: u32, place: u32) -> vec2f {
  let block = dataSymbol(row / PATHS);
  let error = estimatedGain(block, row % PATHS, place) - KEPT_AMPLITUDE * trueGain(block, row % PATHS, bins[place]);
  return vec2f(power(error), 0.0);
}
