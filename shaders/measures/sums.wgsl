// Adds a real value, not negative, to one of QUANTITIES sums. A sum is three counters, in units of 2^-8, 2^-28 and
// 2^-48, so it does not depend on the order of its terms. Frames take GROUPS sets of sums in turn.

extern const QUANTITIES, GROUPS, FIRST: u32;
extern fn count(counter: u32, amount: u32);

fn accumulate(frame: u32, quantity: u32, value: f32) {
  accumulateAt(3u * QUANTITIES * ((batch.firstFrame.x + frame) % GROUPS), quantity, value);
}

// Adds to the set of sums that lies `offset` counters after the first.
fn accumulateAt(offset: u32, quantity: u32, value: f32) {
  let first = FIRST + offset + 3u * quantity;
  var rest = value * 0x1p8f;
  for (var limb = 0u; limb < 3u; limb++) {
    count(first + limb, u32(rest));
    rest = fract(rest) * 0x1p20f;
  }
}
