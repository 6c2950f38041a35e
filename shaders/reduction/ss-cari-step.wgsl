// SS-CARI with its partial signals in storage.

extern const SUBCARRIERS, WIDTH, POINTS, COLUMNS, CHOICE_WORDS: u32;
extern alias Peaks;
extern var states, partials: array<vec4f>;
extern var choices: array<u32>;
extern fn powers(row: u32, index: u32) -> vec2f;
extern fn data(row: u32, index: u32) -> vec2f;
extern fn isPilot(index: u32) -> bool;
extern fn signal(row: u32, index: u32) -> vec2f;
extern fn part(row: u32, index: u32) -> vec2f;
extern fn changed(x: vec2f, s: vec2f, d: vec2f, choice: u32) -> vec2f;
extern fn choose(peaks: Peaks, energies: vec2f, surplus: f32) -> u32;
extern fn withChoice(word: u32, subblock: u32, choice: u32) -> u32;
extern fn energiesAfter(energies: vec2f, surplus: f32, choice: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;

// An invocation starts one pair. A state is (both energies, the subblock reached).
fn startSearch(pair: u32, column: u32) {
  states[pair] = vec4f(powers(2u * pair, 0u).y, powers(2u * pair + 1u, 0u).y, 0.0, 0.0) * f32(SUBCARRIERS);
}

// The subblock that a pair has reached, and zeros elsewhere: the sum of its two antennas, and then their difference.
fn subblockSpectrum(row: u32, index: u32) -> vec2f {
  let pair = row / 2u;
  let value = data(2u * pair, index) + data(2u * pair + 1u, index) * select(1.0, -1.0, row % 2u == 1u);
  return select(vec2f(), value, index / WIDTH == u32(states[pair].z) && !isPilot(index));
}

// One step, as three kernels that are dispatched again for each subblock.
// `part` has s in a pair's first row, and d in its second.

// An invocation takes every COLUMNS-th sample.
fn tryCandidates(pair: u32, column: u32) {
  var peaks: Peaks;
  for (var n = column; n < POINTS; n += COLUMNS) {
    let x = array(signal(2u * pair, n), signal(2u * pair + 1u, n));
    let s = part(2u * pair, n);
    let d = part(2u * pair + 1u, n);
    @unroll for (var choice = 0u; choice < 4u; choice++) {
      peaks[0][choice] = larger(peaks[0][choice], power(changed(x[0], s, d, choice)));
      peaks[1][choice] = larger(peaks[1][choice], power(changed(x[1], s, -d, choice)));
    }
  }
  partials[2u * (pair * COLUMNS + column)] = peaks[0];
  partials[2u * (pair * COLUMNS + column) + 1u] = peaks[1];
}

// An invocation takes a pair.
fn decide(pair: u32, column: u32) {
  var peaks: Peaks;
  for (var i = pair * COLUMNS; i < (pair + 1u) * COLUMNS; i++) {
    peaks = array(max(peaks[0], partials[2u * i]), max(peaks[1], partials[2u * i + 1u]));
  }
  let state = states[pair];
  let subblock = u32(state.z);
  var surplus = 0.0;
  for (var index = subblock * WIDTH; index < (subblock + 1u) * WIDTH; index++) {
    surplus += select(power(data(2u * pair, index)) - power(data(2u * pair + 1u, index)), 0.0, isPilot(index));
  }
  let choice = choose(peaks, state.xy, surplus);
  let position = pair * CHOICE_WORDS + subblock / 16u;
  choices[position] = withChoice(choices[position], subblock, choice);
  states[pair] = vec4f(energiesAfter(state.xy, surplus, choice), state.z + 1.0, f32(choice));
}

// An invocation takes a sample.
fn update(pair: u32, n: u32) {
  let choice = u32(states[pair].w);
  let s = part(2u * pair, n);
  let d = part(2u * pair + 1u, n);
  _ = keep(2u * pair, n, changed(signal(2u * pair, n), s, d, choice), vec2f());
  _ = keep(2u * pair + 1u, n, changed(signal(2u * pair + 1u, n), s, -d, choice), vec2f());
}
