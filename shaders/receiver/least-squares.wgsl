// The least-squares estimate of each path's gain on each pilot. A `symbol` or a `block` of the functions here counts only
// those that have pilots, and pilotSymbol gives its number among all. `positions` has each pilot's index among the LENGTH subcarriers.
// `symbols` and `distorted` are the subcarriers before and after the transmitter's distortion.

extern const TRANSMITTERS, LENGTH: u32;
extern var positions: array<u32>;
extern fn pilotSymbol(number: u32) -> u32;
extern fn symbols(symbol: u32, antenna: u32, subcarrier: u32) -> vec2f;
extern fn distorted(symbol: u32, antenna: u32, subcarrier: u32) -> vec2f;
extern fn overlaps(symbol: u32, index: u32) -> vec2f;
@reread extern fn sent(block: u32, slot: u32, antenna: u32, pilot: u32) -> vec2f;
extern fn received(block: u32, slot: u32, receiver: u32, subcarrier: u32) -> vec2f;

// The pilots that go into the space-time code.
fn pilot(symbol: u32, antenna: u32, index: u32) -> vec2f {
  return symbols(pilotSymbol(symbol), antenna, positions[index]);
}

// The terms of the two sums whose ratio is a symbol's Bussgang gain.
fn overlap(symbol: u32, term: u32) -> vec2f {
  let ideal = symbols(pilotSymbol(symbol), term / LENGTH, term % LENGTH);
  return vec2f(dot(ideal, distorted(pilotSymbol(symbol), term / LENGTH, term % LENGTH)), power(ideal));
}

fn distortedPilot(symbol: u32, antenna: u32, index: u32) -> vec2f {
  let sums = overlaps(symbol, 0u);
  return pilot(symbol, antenna, index) * (sums.x / sums.y);
}

// `sent` is the pilots after the space-time code, which has as many slots as antennas.
fn gainOnPilot(block: u32, path: u32, index: u32) -> vec2f {
  var total = vec2f();
  var energy = 0.0;
  @unroll for (var slot = 0u; slot < TRANSMITTERS; slot++) {
    let x = sent(block, slot, path % TRANSMITTERS, index);
    total += multiply(conjugate(x), received(pilotSymbol(block), slot, path / TRANSMITTERS, positions[index]));
    energy += power(x);
  }
  return total * (sqrt(f32(TRANSMITTERS)) / energy);
}
