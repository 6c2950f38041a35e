// A linear detector of LAYERS layers, each from its own antenna, on RECEIVERS antennas: x = (G + ρI)⁻¹·Hᴴ·y, made unbiased.
// ρ is the noise density for MMSE, and 0 for zero forcing. With FLAT, one matrix serves all of a block's values.

extern const LAYERS, RECEIVERS: u32;
extern const FLAT, MMSE: bool;
extern fn gain(block: u32, path: u32, bin: u32) -> vec2f;
extern fn received(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f;
extern fn noiseDensity() -> f32;
extern fn gram(block: u32, i: u32, j: u32, index: u32) -> vec2f;
extern fn inverse(block: u32, i: u32, j: u32, index: u32) -> vec2f;
@reread extern fn matched(block: u32, layer: u32, index: u32) -> vec2f;
@reread extern fn qualities(block: u32, layer: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;

// Each layer has an equal share of the power.
fn vectorOf(block: u32, layer: u32, receiver: u32, index: u32) -> vec2f {
  return gain(block, LAYERS * receiver + layer, index) * inverseSqrt(f32(LAYERS));
}

fn rho() -> f32 {
  return select(0.0, noiseDensity(), MMSE);
}

// The detector's gain on a layer, and the variance of noise plus interference after dividing by that gain.
fn quality(block: u32, layer: u32, index: u32) -> vec2f {
  var kept = 0.0;
  for (var j = 0u; j < LAYERS; j++) {
    kept += dot(inverse(block, layer, j, index), gram(block, layer, j, index));
  }
  kept = select(1.0, max(kept, 1e-20), MMSE);
  return vec2f(kept, noiseDensity() * abs(inverse(block, layer, layer, index).x) / kept);
}

// An invocation puts one value of a block through the matched filter Hᴴ, for all the layers.
fn matchFilter(block: u32, index: u32) {
  var totals: array<vec2f, LAYERS>;
  for (var receiver = 0u; receiver < RECEIVERS; receiver++) {
    let y = received(block, 0u, receiver, index);
    @unroll for (var layer = 0u; layer < LAYERS; layer++) {
      totals[layer] += multiply(conjugate(vectorOf(block, layer, receiver, index)), y);
    }
  }
  @unroll for (var layer = 0u; layer < LAYERS; layer++) {
    _ = keep(block * LAYERS + layer, index, totals[layer], vec2f());
  }
}

// A layer's estimate, from the matched filter's outputs.
fn detected(block: u32, layer: u32, index: u32) -> vec2f {
  let own = select(index, 0u, FLAT);
  var total = vec2f();
  for (var j = 0u; j < LAYERS; j++) {
    total += multiply(inverse(block, layer, j, own), matched(block, j, index));
  }
  return total / qualities(block, layer, own).x;
}

fn noise(block: u32, layer: u32, bin: u32) -> f32 {
  return qualities(block, layer, select(bin, 0u, FLAT)).y;
}
