// One step of SS-CARI, by linearity. Let s and d be the sum and the difference of the subblock's two signals.
// Negating it takes s + d from antenna 1 and s − d from antenna 2; swapping takes d and −d; doing both, s and s.

// Each antenna's peak under each of the four choices.
alias Peaks = array<vec4f, 2>;

fn raise(peaks: vec4f, x: vec2f, s: vec2f, d: vec2f) -> vec4f {
  let powers = vec4f(power(x), power(x - s - d), power(x - d), power(x - s));
  return bitcast<vec4f>(max(bitcast<vec4i>(peaks), bitcast<vec4i>(powers)));
}

fn consider(peaks: Peaks, x1: vec2f, x2: vec2f, s: vec2f, d: vec2f) -> Peaks {
  return array(raise(peaks[0], x1, s, d), raise(peaks[1], x2, s, -d));
}

// The choice with the lowest PAPR on its worse antenna, the earliest of equals. A swap moves `surplus`, the
// subblock's energy on antenna 1 less that on antenna 2, from the first of `energies` to the second.
fn choose(peaks: Peaks, energies: vec2f, surplus: f32) -> u32 {
  let moved = vec4f(0.0, 0.0, surplus, surplus);
  let papr = max(peaks[0] / (energies.x - moved), peaks[1] / (energies.y + moved));
  let pairs = vec2u(u32(papr.y < papr.x), 2u + u32(papr.w < papr.z));
  return select(pairs.x, pairs.y, min(papr.z, papr.w) < min(papr.x, papr.y));
}

// The multiples of s and of d that a choice adds to antenna 1.
fn change(choice: u32) -> vec2f {
  return -vec2f(f32(choice & 1u), f32(choice == 1u || choice == 2u));
}

fn energiesAfter(energies: vec2f, surplus: f32, choice: u32) -> vec2f {
  return energies + select(vec2f(), vec2f(-surplus, surplus), choice >= 2u);
}
