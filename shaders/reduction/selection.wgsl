// Selection among COUNT candidates that are any function of a symbol's data subcarriers. `roles` has for each subcarrier its number
// among those, or DIGIT plus the bit of the candidate's number that it signals, or KEPT. SHARING rows in turn make one choice.

extern const COUNT, DIGIT, KEPT, SHARING, SHARING_RECEIVED: u32;
extern const BY_RATIO: bool;
extern const LOWER: f32;
extern var roles, choices, detected: array<u32>;
@reread extern fn input(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, index: u32) -> f32;
extern fn change(row: u32, candidate: u32, point: u32) -> vec2f;
extern fn changedNoise(row: u32, candidate: u32, point: u32) -> f32;
extern fn candidateOf(row: u32) -> u32;
extern fn powers(row: u32, index: u32) -> vec2f;
extern fn mismatch(row: u32, index: u32) -> vec2f;
extern fn original(row: u32, index: u32) -> vec2f;

fn under(row: u32, candidate: u32, position: u32) -> vec2f {
  let role = roles[position];
  if (role < DIGIT) {
    return change(row, candidate, role);
  }
  return input(row, position) * select(1.0, -1.0, role != KEPT && ((candidate >> (role - DIGIT)) & 1u) != 0u);
}

// Every candidate of every row, as rows [row][candidate].
fn trial(row: u32, position: u32) -> vec2f {
  return under(row / COUNT, row % COUNT, position);
}

// An invocation chooses for SHARING rows. With BY_RATIO each symbol will get back its mean power, so the PAPR decides.
fn decide(group: u32, column: u32) {
  var best = 0u;
  var lowest = 3e38f;
  for (var candidate = 0u; candidate < COUNT; candidate++) {
    var peak = 0.0;
    for (var row = group * SHARING; row < (group + 1u) * SHARING; row++) {
      let own = powers(row * COUNT + candidate, 0u);
      peak = max(peak, select(own.x, select(3e38f, own.x / own.y, own.y > 0.0), BY_RATIO));
    }
    if (peak < LOWER * lowest) {
      best = candidate;
      lowest = peak;
    }
  }
  choices[group] = best;
}

fn choiceOfSent(row: u32) -> u32 {
  return choices[row / SHARING];
}

fn choiceOfReceived(row: u32) -> u32 {
  return choices[row / SHARING_RECEIVED];
}

fn detectedOf(row: u32) -> u32 {
  return detected[row];
}

fn misread(row: u32, index: u32) -> vec2f {
  return vec2f(f32(detected[row] != choiceOfSent(row)), 0.0);
}

// A row under its own candidate. Where `change` is the inverse, this undoes it.
fn selected(row: u32, position: u32) -> vec2f {
  return under(row, candidateOf(row), position);
}

fn noise(row: u32, position: u32) -> f32 {
  if (roles[position] < DIGIT) {
    return changedNoise(row, candidateOf(row), roles[position]);
  }
  return before(row, position);
}

// The checks of a user's own functions. `mismatch` has the peak and mean power of a noiseless row's error after the inverse.
fn undoneLessOriginal(row: u32, position: u32) -> vec2f {
  return selected(row, position) - original(row, position);
}

fn fault(row: u32, index: u32) -> vec2f {
  var found = !isFinite(mismatch(row, 0u).y);
  for (var candidate = 0u; candidate < COUNT; candidate++) {
    found = found || !isFinite(powers(row * COUNT + candidate, 0u).y);
  }
  return vec2f(f32(found), 0.0);
}

// The points have a mean power of 1, and this is far over f32's rounding.
fn notUndone(row: u32, index: u32) -> vec2f {
  return vec2f(f32(mismatch(row, 0u).y > 1e-6), 0.0);
}
