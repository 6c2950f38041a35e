// The normal equations of a memory polynomial: the sums of conj(a)·b over each two of its terms and its residual.
// Powers of the envelope r are nearly dependent, so the terms have Chebyshev polynomials T of 2r − 1 in their place.
// A term is then one of BASES signals under a delay, and the last of those signals is the residual.
//   envelope, shiftedEnvelope and model: from polynomial.wgsl.
//   bases(row, time): as rows [row][basis].
//   ROWS: the rows in a frame.
//   terms: each as basis·65536 + delay.
//   tiles: each as the first·65536 + the second of its two groups of 4 terms.
//   FIRST and counted(frame): the samples that count, except where counts(row, time) is 0.

extern const BASES, ORDERS, SHIFTS, LENGTH, RUNS, ROWS, FIRST: u32;
extern var model;
extern var tiles, terms: array<u32>;
extern fn wanted(row: u32, index: u32) -> vec2f;
extern fn polynomial(row: u32, index: u32) -> vec2f;
extern fn input(row: u32, index: u32) -> vec2f;
extern fn envelope(x: vec2f) -> f32;
extern fn shiftedEnvelope(row: u32, time: u32, back: u32, shift: u32) -> f32;
@reread extern fn bases(row: u32, index: u32) -> vec2f;
extern fn counted(frame: u32) -> u32;
extern fn counts(row: u32, time: u32) -> vec2f;
extern fn accumulate(frame: u32, quantity: u32, value: f32);

fn chebyshev(degree: u32, r: f32) -> f32 {
  let x = 2.0 * r - 1.0;
  var pair = vec2f(1.0, x);
  for (var i = 0u; i < degree; i++) {
    pair = vec2f(pair.y, 2.0 * x * pair.y - pair.x);
  }
  return pair.x;
}

// x·T_k(r) for each order; then x·r·T_k(r), with a shifted r, for each order and shift of the cross terms; then the residual.
fn basis(basisRow: u32, time: u32) -> vec2f {
  let row = basisRow / BASES;
  let index = basisRow % BASES;
  if (index == BASES - 1u) {
    return (wanted(row, time) - polynomial(row, time)) / model.reach;
  }
  let x = input(row, time);
  if (index < ORDERS) {
    return x * (chebyshev(index, envelope(x)) / model.reach);
  }
  let r = shiftedEnvelope(row, time, 0u, (index - ORDERS) % max(SHIFTS, 1u));
  return x * (r * chebyshev((index - ORDERS) / max(SHIFTS, 1u), r) / model.reach);
}

fn termAt(row: u32, term: u32, time: u32) -> vec2f {
  return bases(row * BASES + (term >> 16u), (time + LENGTH - (term & 0xffffu)) % LENGTH);
}

fn alwaysCounts(row: u32, time: u32) -> vec2f {
  return vec2f(1.0, 0.0);
}

// An invocation sums a tile of 4 by 4 products over every RUNS-th sample. Sums cannot be negative, so each part of a product
// has one for each sign: [tile][first][second][part][sign].
fn addTile(row: u32, column: u32) {
  let tile = tiles[column / RUNS];
  var own: array<vec2u, 4>;
  @unroll for (var i = 0u; i < 4u; i++) {
    own[i] = vec2u(terms[4u * (tile >> 16u) + i], terms[4u * (tile & 0xffffu) + i]);
  }
  var sums: array<vec2f, 16>;
  for (var n = column % RUNS; n < counted(row / ROWS); n += RUNS) {
    var seconds: array<vec2f, 4>;
    let weight = counts(row, FIRST + n).x;
    @unroll for (var j = 0u; j < 4u; j++) {
      seconds[j] = termAt(row, own[j].y, FIRST + n) * weight;
    }
    @unroll for (var i = 0u; i < 4u; i++) {
      let first = conjugate(termAt(row, own[i].x, FIRST + n));
      @unroll for (var j = 0u; j < 4u; j++) {
        sums[4u * i + j] += multiply(first, seconds[j]);
      }
    }
  }
  // Each pass takes the first sum and shifts the others down by one, so that no index varies and they stay in registers.
  for (var part = 0u; part < 32u; part++) {
    let value = sums[0].x;
    accumulate(0u, column / RUNS * 64u + 2u * part + u32(value < 0.0), abs(value));
    @unroll for (var i = 0u; i < 16u; i++) {
      sums[i] = vec2f(sums[i].y, sums[min(i + 1u, 15u)].x);
    }
  }
}
