// Alamouti's space-time block code.
// `gain` is the channel's estimate, and `noiseDensity` includes any interference. With IN_TIME, rows are samples and not bins.

extern const LENGTH, RECEIVERS: u32;
extern const IN_TIME: bool;
extern fn pairs(symbol: u32, antenna: u32, index: u32) -> vec2f;
extern fn gain(block: u32, path: u32, bin: u32) -> vec2f;
extern fn received(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn noiseDensity() -> f32;

// What the two antennas send in two slots: (x1, x2) and then (−x2*, x1*).
// In time samples, conjugating every subcarrier is conjugating the signal and reversing it.
fn encoded(block: u32, slot: u32, antenna: u32, index: u32) -> vec2f {
  let value = pairs(block, antenna ^ slot, select(index, (LENGTH - index) % LENGTH, slot == 1u && IN_TIME));
  return select(value, conjugate(value) * select(1.0, -1.0, antenna == 0u), slot == 1u);
}

// The samples with each second slot reversed in time.
fn aligned(symbol: u32, antenna: u32, index: u32) -> vec2f {
  return pairs(symbol, antenna, select(index, (LENGTH - index) % LENGTH, symbol % 2u == 1u));
}

// An invocation combines one element of a block over both slots and all receivers. Each antenna sent half the power.
fn combine(block: u32, index: u32) {
  var estimates = array(vec2f(), vec2f());
  var total = 0.0;
  for (var receiver = 0u; receiver < RECEIVERS; receiver++) {
    let h1 = gain(block, 2u * receiver, index);
    let h2 = gain(block, 2u * receiver + 1u, index);
    let y1 = received(block, 0u, receiver, index);
    let y2 = received(block, 1u, receiver, index);
    estimates[0] += multiply(conjugate(h1), y1) + multiply(h2, conjugate(y2));
    estimates[1] += multiply(conjugate(h2), y1) - multiply(h1, conjugate(y2));
    total += power(h1) + power(h2);
  }
  _ = keep(2u * block, index, estimates[0] * (sqrt(2.0) / total), vec2f());
  _ = keep(2u * block + 1u, index, estimates[1] * (sqrt(2.0) / total), vec2f());
}

fn noise(row: u32, bin: u32) -> f32 {
  var total = 0.0;
  for (var path = 0u; path < 2u * RECEIVERS; path++) {
    total += power(gain(row / 2u, path, bin));
  }
  return 2.0 * noiseDensity() / total;
}
