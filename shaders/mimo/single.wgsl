// The equaliser for one transmit antenna: maximal-ratio combining, which with one receive antenna is zero forcing.
//   gain(block, path, bin): the channel's estimate.
//   noiseDensity(): N0 plus any interference.

extern const RECEIVERS: u32;
extern fn gain(block: u32, path: u32, bin: u32) -> vec2f;
extern fn received(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f;
extern fn noiseDensity() -> f32;

fn equalised(row: u32, index: u32) -> vec2f {
  var combined = vec2f();
  var total = 0.0;
  @unroll for (var receiver = 0u; receiver < RECEIVERS; receiver++) {
    let h = gain(row, receiver, index);
    combined += multiply(conjugate(h), received(row, 0u, receiver, index));
    total += power(h);
  }
  return combined / total;
}

fn noise(row: u32, bin: u32) -> f32 {
  var total = 0.0;
  @unroll for (var receiver = 0u; receiver < RECEIVERS; receiver++) {
    total += power(gain(row, receiver, bin));
  }
  return noiseDensity() / total;
}
