// SS-CARI with a transform for each candidate, which may stop as soon as it has lost. A subblock takes two steps, one for
// each antenna, and in a step a pair has three trials: the choices 1, 2 and 3. A choice that loses on the first antenna
// is not tried on the second. Two steps before the first subblock find the initial peaks.
//   states: for each pair (both antennas' peaks, their energies).
//   searches: for each pair (the steps done, the first antenna's peak under each trial).
//   subblockEnergies: from ss-cari-parts.wgsl.
//   ceilingsOf, choose and energiesAfter: from ss-cari-rule.wgsl.

extern const SUBBLOCKS, CHOICE_WORDS, WIDTH, DATA_WORDS, LABEL_BITS: u32;
extern var searches, subblockEnergies, states: array<vec4f>;
extern var choices: array<u32>;
extern fn isPilot(index: u32) -> bool;
extern fn data(row: u32, index: u32) -> vec2f;
extern fn dataWord(row: u32, index: u32) -> u32;
extern fn ceilingsOf(standing: vec2f, energies: vec2f, surplus: f32) -> Peaks;
extern fn powers(row: u32, index: u32) -> vec2f;
extern fn choose(peaks: Peaks, energies: vec2f, surplus: f32) -> u32;
extern fn energiesAfter(energies: vec2f, surplus: f32, choice: u32) -> vec2f;

const TRIALS = 3u;
const LOST = 1e30f;

fn stepOf(pair: u32) -> u32 {
  return u32(searches[pair].x);
}

fn start(pair: u32, column: u32) {
  var energies = vec2f();
  for (var subblock = 0u; subblock < SUBBLOCKS; subblock++) {
    energies += subblockEnergies[pair * SUBBLOCKS + subblock].xy;
    choices[pair * CHOICE_WORDS + subblock / 16u] = 0u;
  }
  states[pair] = vec4f(vec2f(), energies);
  searches[pair] = vec4f();
}

// What a trial does to a subblock: bit 0 negates it, and bit 1 takes it from the other antenna.
fn choiceOf(trial: u32, subblock: u32) -> u32 {
  let pair = trial / TRIALS;
  let made = (choices[pair * CHOICE_WORDS + subblock / 16u] >> (2u * (subblock % 16u))) & 3u;
  return select(made, 1u + trial % TRIALS, subblock + 1u == stepOf(pair) / 2u);
}

// A trial's subcarriers.
fn load(trial: u32, index: u32) -> vec2f {
  let choice = select(choiceOf(trial, index / WIDTH), 0u, isPilot(index));
  return data(trial / TRIALS * 2u + ((stepOf(trial / TRIALS) ^ (choice >> 1u)) & 1u), index) * select(1.0, -1.0, (choice & 1u) != 0u);
}

// Where the subcarriers are the mapper's points, a trial is a row of bits: DATA_WORDS of labels with the swaps made, and
// then two bits for each subcarrier, the quarter turns of its sign.
fn word(trial: u32, index: u32) -> u32 {
  let signs = index >= DATA_WORDS;
  let first = 32u * select(index, index - DATA_WORDS, signs);
  let width = WIDTH * select(LABEL_BITS, 2u, signs);
  var mask = 0u;
  for (var subblock = first / width; subblock < min(SUBBLOCKS, (first + 31u) / width + 1u); subblock++) {
    let begin = i32(subblock * width) - i32(first);
    let chosen = (choiceOf(trial, subblock) & select(2u, 1u, signs)) != 0u;
    mask |= select(0u, leadingOnes(begin + i32(width)) & ~leadingOnes(begin), chosen);
  }
  let row = trial / TRIALS * 2u + stepOf(trial / TRIALS) % 2u;
  return select((dataWord(row, index) & ~mask) | (dataWord(row ^ 1u, index) & mask), mask & 0xaaaaaaaau, signs);
}

fn surplusOf(pair: u32) -> f32 {
  return subblockEnergies[pair * SUBBLOCKS + max(stepOf(pair) / 2u, 1u) - 1u].z;
}

// For each choice, the peak past which it loses in the present step, or −1 if it needs no trial.
fn presentCeilings(pair: u32) -> vec4f {
  let ceilings = ceilingsOf(states[pair].xy, states[pair].zw, surplusOf(pair));
  let second = select(vec4f(-1.0), ceilings[1], searches[pair] <= ceilings[0]);
  return select(select(ceilings[0], second, stepOf(pair) % 2u == 1u), vec4f(-1.0, LOST, -1.0, -1.0), stepOf(pair) < 2u);
}

fn ceilingOf(trial: u32) -> f32 {
  return dot(presentCeilings(trial / TRIALS), vec4f(vec4u(0, 1, 2, 3) == vec4u(1u + trial % TRIALS)));
}

fn decide(pair: u32, column: u32) {
  let step = stepOf(pair);
  let state = states[pair];
  let found = vec3f(powers(pair * TRIALS, 0u).x, powers(pair * TRIALS + 1u, 0u).x, powers(pair * TRIALS + 2u, 0u).x);
  let own = select(found, vec3f(LOST), presentCeilings(pair).yzw < vec3f());
  if (step % 2u == 1u) {
    let peaks = array(vec4f(state.x, searches[pair].yzw), vec4f(state.y, own));
    let choice = select(choose(peaks, state.zw, surplusOf(pair)), 1u, step == 1u);
    let taken = vec4f(vec4u(0, 1, 2, 3) == vec4u(choice));
    states[pair] = vec4f(dot(peaks[0], taken), dot(peaks[1], taken), energiesAfter(state.zw, surplusOf(pair), choice));
    if (step > 1u) {
      choices[pair * CHOICE_WORDS + (step / 2u - 1u) / 16u] |= choice << (2u * ((step / 2u - 1u) % 16u));
    }
  }
  searches[pair] = vec4f(f32(step + 1u), own);
}

// The peak and the mean power of an antenna's signal after the search.
fn finalPowers(row: u32, index: u32) -> vec2f {
  let state = states[row / 2u];
  return select(state.xz, state.yw, row % 2u == 1u) / vec2f(1.0, f32(SUBBLOCKS * WIDTH));
}
