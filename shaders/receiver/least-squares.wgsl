// The least-squares estimate of each path's gain on each pilot, from each fading block with pilots, pilotSymbol(estimate).
// Expects: places, of the pilots among the LENGTH subcarriers in use; symbols(row, place) and distorted(row, place), those
//   subcarriers before and after the transmitter's distortion, as rows [block][antenna]; received(block, slot, receiver, place).

extern const TRANSMITTERS, LENGTH, RECEIVERS: u32;
extern var places: array<u32>;
extern fn pilotSymbol(number: u32) -> u32;
extern fn symbols(row: u32, index: u32) -> vec2f;
extern fn distorted(row: u32, index: u32) -> vec2f;
extern fn overlaps(row: u32, index: u32) -> vec2f;
extern fn sent(row: u32, index: u32) -> vec2f;
extern fn received(block: u32, slot: u32, receiver: u32, place: u32) -> vec2f;

// The pilots that go into the space-time code, as rows [estimate][antenna].
fn pilot(row: u32, index: u32) -> vec2f {
  return symbols(pilotSymbol(row / TRANSMITTERS) * TRANSMITTERS + row % TRANSMITTERS, places[index]);
}

// The terms of the two sums whose ratio is a block's Bussgang gain.
fn overlap(estimate: u32, index: u32) -> vec2f {
  let row = pilotSymbol(estimate) * TRANSMITTERS + index / LENGTH;
  let ideal = symbols(row, index % LENGTH);
  return vec2f(dot(ideal, distorted(row, index % LENGTH)), power(ideal));
}

fn distortedPilot(row: u32, index: u32) -> vec2f {
  let sums = overlaps(row / TRANSMITTERS, 0u);
  return pilot(row, index) * (sums.x / sums.y);
}

// Gives rows [estimate][path]. sent(row, index) is the pilots after the space-time code, as rows [estimate][slot][antenna].
fn gainOnPilot(row: u32, index: u32) -> vec2f {
  let estimate = row / (TRANSMITTERS * RECEIVERS);
  var total = vec2f();
  var energy = 0.0;
  @unroll for (var slot = 0u; slot < TRANSMITTERS; slot++) {
    let x = sent((estimate * TRANSMITTERS + slot) * TRANSMITTERS + row % TRANSMITTERS, index);
    total += multiply(conjugate(x), received(pilotSymbol(estimate), slot, row / TRANSMITTERS % RECEIVERS, places[index]));
    energy += power(x);
  }
  return total * (sqrt(f32(TRANSMITTERS)) / energy);
}
