// A signal analyser's equaliser: a gain for each subcarrier and each of a frame's SLOTS, fitted to the slot's own symbols. On the
// subcarrier CARRIER a constant is fitted too, which is the carrier leak. `fits` are rows [slot][gain, constant, energy].

extern const SYMBOLS, SLOTS, CARRIER, BANDS, LENGTH, FIRST_QUANTITY: u32;
extern fn sent(row: u32, index: u32) -> vec2f;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn fits(row: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn accumulate(frame: u32, quantity: u32, value: f32);

fn firstRowOf(slot: u32) -> u32 {
  return slot / SLOTS * SYMBOLS + (slot % SLOTS * SYMBOLS + SLOTS - 1u) / SLOTS;
}

fn slotOf(row: u32) -> u32 {
  return row / SYMBOLS * SLOTS + row % SYMBOLS * SLOTS / SYMBOLS;
}

fn fit(slot: u32, index: u32) {
  let first = firstRowOf(slot);
  let end = firstRowOf(slot + 1u);
  var means = vec4f();
  for (var row = first; row < end && index == CARRIER; row++) {
    means += vec4f(sent(row, index), input(row, index)) / f32(end - first);
  }
  var overlap = vec2f();
  var energy = 0.0;
  for (var row = first; row < end; row++) {
    let x = sent(row, index) - means.xy;
    overlap += multiply(input(row, index) - means.zw, conjugate(x));
    energy += power(x);
  }
  let gain = select(vec2f(1.0, 0.0), overlap / energy, energy > 1e-9);
  _ = keep(3u * slot, index, gain, vec2f());
  _ = keep(3u * slot + 1u, index, means.zw - multiply(gain, means.xy), vec2f());
  _ = keep(3u * slot + 2u, index, vec2f(energy, 0.0), vec2f());
}

fn equalised(row: u32, index: u32) -> vec2f {
  let gain = fits(3u * slotOf(row), index);
  return multiply(input(row, index) - fits(3u * slotOf(row) + 1u, index), conjugate(gain)) / power(gain);
}

// A negligible noise variance, in the right proportion for combining the copies of an extended spectrum.
fn noise(row: u32, index: u32) -> f32 {
  return 1e-15 / power(fits(3u * slotOf(row), index));
}

// An invocation adds Σ energy and Σ energy·|gain|² of one of BANDS equal bands of a slot.
fn addGains(slot: u32, band: u32) {
  var sums = vec2f();
  for (var index = band * LENGTH / BANDS; index < (band + 1u) * LENGTH / BANDS; index++) {
    sums += fits(3u * slot + 2u, index).x * vec2f(1.0, power(fits(3u * slot, index)));
  }
  accumulate(slot / SLOTS, FIRST_QUANTITY + 2u * band, sums.x);
  accumulate(slot / SLOTS, FIRST_QUANTITY + 2u * band + 1u, sums.y);
}
