// Linear precoding from ANTENNAS antennas to USERS users of one antenna each: W = Hᴴ·A with columns of unit length, where A is from
// gram.wgsl. `bins` has each used subcarrier's FFT bin, and `positionOfBin` is the inverse. With FLAT, one matrix serves all bins.

extern const USERS, ANTENNAS: u32;
extern const FLAT, FOLLOWS_NOISE: bool;
extern var bins, positionOfBin: array<u32>;
extern fn parameter(index: u32) -> f32;
extern fn gain(block: u32, path: u32, bin: u32) -> vec2f;
extern fn gram(block: u32, i: u32, j: u32, index: u32) -> vec2f;
extern fn inverse(block: u32, i: u32, j: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn columns(block: u32, layer: u32, part: u32, user: u32, index: u32) -> vec2f;
extern fn input(symbol: u32, layer: u32, index: u32) -> vec2f;
extern fn received(block: u32, slot: u32, receiver: u32, index: u32) -> vec2f;
extern fn noiseDensity() -> f32;

fn vectorOf(block: u32, user: u32, antenna: u32, position: u32) -> vec2f {
  return conjugate(gain(block, ANTENNAS * user + antenna, bins[position]));
}

// The parameter is the noise density to design for, where the measure has none of its own or the precoder does not follow it.
fn rho() -> f32 {
  return f32(USERS) * select(parameter(0u), batch.parameter, FOLLOWS_NOISE && batch.parameter > 0.0);
}

// An invocation scales one user's column of A, and finds the gain with which that layer reaches each user. Both go to rows
// [block][layer][weights, gains][user].
fn normalise(row: u32, position: u32) {
  let block = row / USERS;
  var weights: array<vec2f, USERS>;
  var gains: array<vec2f, USERS>;
  var squareLength = 0.0;
  @unroll for (var j = 0u; j < USERS; j++) {
    weights[j] = inverse(block, j, row % USERS, position);
  }
  @unroll for (var user = 0u; user < USERS; user++) {
    @unroll for (var j = 0u; j < USERS; j++) {
      gains[user] += multiply(gram(block, user, j, position), weights[j]);
    }
    squareLength += dot(weights[user], gains[user]);
  }
  let factor = inverseSqrt(f32(USERS) * max(abs(squareLength), 1e-30));
  @unroll for (var user = 0u; user < USERS; user++) {
    _ = keep(2u * row * USERS + user, position, weights[user] * factor, vec2f());
    _ = keep((2u * row + 1u) * USERS + user, position, gains[user] * factor, vec2f());
  }
}

// An invocation makes one subcarrier of a symbol on all antennas, each at a mean power of 1, from the layers' points.
fn precode(block: u32, position: u32) {
  var mixed: array<vec2f, USERS>;
  for (var layer = 0u; layer < USERS; layer++) {
    let point = input(block, layer, position) * sqrt(f32(ANTENNAS));
    @unroll for (var user = 0u; user < USERS; user++) {
      mixed[user] += multiply(columns(block, layer, 0u, user, select(position, 0u, FLAT)), point);
    }
  }
  for (var antenna = 0u; antenna < ANTENNAS; antenna++) {
    var total = vec2f();
    @unroll for (var user = 0u; user < USERS; user++) {
      total += multiply(vectorOf(block, user, antenna, position), mixed[user]);
    }
    _ = keep(block * ANTENNAS + antenna, position, total, vec2f());
  }
}

// The gain with which a layer reaches a user.
fn reach(block: u32, layer: u32, user: u32, bin: u32) -> vec2f {
  var position = 0u;
  if (!FLAT) {
    position = positionOfBin[bin];
  }
  return columns(block, layer, 1u, user, position);
}

// A user knows the gain of its own layer, and treats the others as noise.
fn equalised(block: u32, layer: u32, bin: u32) -> vec2f {
  let own = reach(block, layer, layer, bin);
  return multiply(received(block, 0u, layer, bin), conjugate(own)) / power(own);
}

fn noise(block: u32, layer: u32, bin: u32) -> f32 {
  var total = noiseDensity();
  for (var other = 0u; other < USERS; other++) {
    total += select(power(reach(block, other, layer, bin)), 0.0, other == layer);
  }
  return total / power(reach(block, layer, layer, bin));
}
