// An invocation draws the aim of one symbol: a tilt, a time and a phase. `cumulative` has the shares of the tilts,
// and then for each tilt those of its DIRECTIONS, [time][phase]; both as the largest random word that chooses each.

extern const TILTS, DIRECTIONS, PHASES, PHASE_STEP: u32;
extern var cumulative, turns: array<u32>;
extern var aims: array<vec4u>;
extern var tilts: array<vec2f>;
extern fn random(row: u32, index: u32) -> vec4u;

fn search(first: u32, count: u32, word: u32) -> u32 {
  var low = 0u;
  for (var high = count - 1u; low < high;) {
    let middle = (low + high) / 2u;
    if (word > cumulative[first + middle]) {
      low = middle + 1u;
    } else {
      high = middle;
    }
  }
  return low;
}

// An aim is (λ, μ) as bits, and the time and the phase as shares of a turn. The last tilt is the untilted distribution.
fn visit(row: u32, column: u32) {
  let words = random(row, 0u);
  let tilt = search(0u, TILTS + 1u, words.x);
  let chosen = search(TILTS + 1u + min(tilt, TILTS - 1u) * DIRECTIONS, DIRECTIONS, words.y);
  aims[row] = vec4u(bitcast<vec2u>(tilts[tilt]), turns[chosen / PHASES], chosen % PHASES * PHASE_STEP);
}
