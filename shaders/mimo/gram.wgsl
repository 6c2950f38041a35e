// The Gram matrix G of the LAYERS' channel vectors, each of ANTENNAS gains, and A = (G + ρI)⁻¹, or without INVERTS the identity.
// An invocation has one subcarrier of one fading block. Both go to rows [block][G, A][i][j].

extern const LAYERS, ANTENNAS: u32;
extern const INVERTS: bool;
extern fn vectorOf(block: u32, layer: u32, antenna: u32, index: u32) -> vec2f;
extern fn rho() -> f32;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;
extern fn matrices(block: u32, matrix: u32, i: u32, j: u32, index: u32) -> vec2f;

const ENTRIES = LAYERS * LAYERS;

fn visit(block: u32, index: u32) {
  var m: array<array<vec2f, LAYERS>, LAYERS>;
  for (var antenna = 0u; antenna < ANTENNAS; antenna++) {
    var gains: array<vec2f, LAYERS>;
    @unroll for (var i = 0u; i < LAYERS; i++) {
      gains[i] = vectorOf(block, i, antenna, index);
      @unroll for (var j = 0u; j < LAYERS; j++) {
        if (j <= i) {
          m[i][j] += multiply(conjugate(gains[i]), gains[j]);
        }
      }
    }
  }
  @unroll for (var i = 0u; i < LAYERS; i++) {
    @unroll for (var j = 0u; j < LAYERS; j++) {
      m[i][j] = select(m[i][j], conjugate(m[j][i]), j > i);
      _ = keep(2u * block * ENTRIES + i * LAYERS + j, index, m[i][j], vec2f());
    }
    m[i][i].x += rho();
  }
  // Gauss–Jordan elimination in place. The pivots are real and positive, but for rounding.
  if (INVERTS) {
    @unroll for (var pivot = 0u; pivot < LAYERS; pivot++) {
      let factor = 1.0 / max(m[pivot][pivot].x, 1e-9);
      m[pivot][pivot] = vec2f(1.0, 0.0);
      @unroll for (var j = 0u; j < LAYERS; j++) {
        m[pivot][j] *= factor;
      }
      @unroll for (var i = 0u; i < LAYERS; i++) {
        if (i != pivot) {
          let share = m[i][pivot];
          m[i][pivot] = vec2f();
          @unroll for (var j = 0u; j < LAYERS; j++) {
            m[i][j] -= multiply(share, m[pivot][j]);
          }
        }
      }
    }
  }
  @unroll for (var i = 0u; i < LAYERS; i++) {
    @unroll for (var j = 0u; j < LAYERS; j++) {
      _ = keep((2u * block + 1u) * ENTRIES + i * LAYERS + j, index, select(vec2f(f32(i == j), 0.0), m[i][j], INVERTS), vec2f());
    }
  }
}

fn gram(block: u32, i: u32, j: u32, index: u32) -> vec2f {
  return matrices(block, 0u, i, j, index);
}

fn inverse(block: u32, i: u32, j: u32, index: u32) -> vec2f {
  return matrices(block, 1u, i, j, index);
}
