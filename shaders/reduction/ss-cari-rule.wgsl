// One step of SS-CARI, by linearity. Let s and d be the sum and the difference of the subblock's two signals.
// Negating it takes s + d from antenna 1 and s − d from antenna 2; swapping takes d and −d; doing both, s and s.

// Each antenna's peak under each of the four choices.
alias Peaks = array<vec4f, 2>;

fn takesSum(choice: u32) -> bool {
  return (choice & 1u) != 0u;
}

fn takesDifference(choice: u32) -> bool {
  return ((choice + 1u) & 2u) != 0u;
}

// A sample of antenna 1 under a choice; or, given −d, of antenna 2.
fn changed(x: vec2f, s: vec2f, d: vec2f, choice: u32) -> vec2f {
  let lessSum = select(x, x - s, takesSum(choice));
  return select(lessSum, lessSum - d, takesDifference(choice));
}

// The choice with the lowest PAPR on its worse antenna, the earliest of equals. A swap moves `surplus`, the
// subblock's energy on antenna 1 less that on antenna 2, from the first of `energies` to the second.
fn choose(peaks: Peaks, energies: vec2f, surplus: f32) -> u32 {
  let moved = vec4f(0.0, 0.0, surplus, surplus);
  let papr = max(peaks[0] / (energies.x - moved), peaks[1] / (energies.y + moved));
  let pairs = vec2u(u32(papr.y < papr.x), 2u + u32(papr.w < papr.z));
  return select(pairs.x, pairs.y, min(papr.z, papr.w) < min(papr.x, papr.y));
}

// The peaks above which a choice loses to the current signals, with room for the rounding in `choose`.
fn ceilingsOf(standing: vec2f, energies: vec2f, surplus: f32) -> Peaks {
  let moved = vec4f(0.0, 0.0, surplus, surplus);
  let papr = 1.00001 * max(standing.x / energies.x, standing.y / energies.y);
  return array(papr * (energies.x - moved), papr * (energies.y + moved));
}

fn energiesAfter(energies: vec2f, surplus: f32, choice: u32) -> vec2f {
  return energies + select(vec2f(), vec2f(-surplus, surplus), choice >= 2u);
}

// A word holds the choices of 16 subblocks, the first in its lowest bits.
fn withChoice(word: u32, subblock: u32, choice: u32) -> u32 {
  return select(word, 0u, subblock % 16u == 0u) | (choice << (2u * (subblock % 16u)));
}
