// Transforms of a symbol's points.

extern const LENGTH, MIRROR, RADIX, STAGES, STRIDE, OUTPUTS, TILE, MODES: u32;
extern const MMSE: bool;
extern var direct, mirrored, entries, modes: array<vec2f>;
extern fn input(row: u32, index: u32) -> vec2f;
@reread extern fn points(row: u32, index: u32) -> vec2f;
extern fn before(row: u32, index: u32) -> f32;
@reread extern fn qualities(row: u32, index: u32) -> vec2f;
extern fn keep(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f;

// The last step of a transform that goes by an FFT of LENGTH points: a sum of one of its outputs and that output's mirror image.
fn combined(row: u32, index: u32) -> vec2f {
  return multiply(direct[index], input(row, index)) + multiply(mirrored[index], input(row, (MIRROR + LENGTH - index) % LENGTH));
}

// One pass of the Walsh–Hadamard transform. An invocation has RADIX points that lie STRIDE apart, for STAGES butterflies.
fn hadamardPass(row: u32, group: u32) {
  let first = group / STRIDE * (STRIDE * RADIX) + group % STRIDE;
  var values: array<vec2f, RADIX>;
  @unroll for (var i = 0u; i < RADIX; i++) {
    values[i] = input(row, first + i * STRIDE) * inverseSqrt(f32(RADIX));
  }
  @unroll for (var stage = 0u; stage < STAGES; stage++) {
    @unroll for (var i = 0u; i < RADIX; i++) {
      if ((i & (1u << stage)) == 0u) {
        let other = values[i | (1u << stage)];
        values[i | (1u << stage)] = values[i] - other;
        values[i] += other;
      }
    }
  }
  @unroll for (var i = 0u; i < RADIX; i++) {
    _ = keep(row, first + i * STRIDE, values[i], vec2f());
  }
}

// A matrix of OUTPUTS rows and LENGTH columns, whose `entries` are [column][row]. An invocation has a tile of the product: TILE rows of
// points, and TILE outputs that lie STRIDE apart. Each value that it reads then serves TILE products.
fn multiplyRows(run: u32, first: u32) {
  let rows = launch.rowsPerFrame * batch.frames;
  if (run * TILE >= rows) {
    return;
  }
  var totals: array<array<vec2f, TILE>, TILE>;
  for (var column = 0u; column < LENGTH; column++) {
    var own: array<vec2f, TILE>;
    @unroll for (var j = 0u; j < TILE; j++) {
      own[j] = entries[column * OUTPUTS + min(first + j * STRIDE, OUTPUTS - 1u)];
    }
    @unroll for (var i = 0u; i < TILE; i++) {
      let point = points(min(run * TILE + i, rows - 1u), column);
      @unroll for (var j = 0u; j < TILE; j++) {
        totals[i][j] += multiply(own[j], point);
      }
    }
  }
  // Past an edge, a tile repeats the last row or output. A branch on each store makes SwiftShader very slow to compile.
  @unroll for (var i = 0u; i < TILE; i++) {
    @unroll for (var j = 0u; j < TILE; j++) {
      _ = keep(min(run * TILE + i, rows - 1u), min(first + j * STRIDE, OUTPUTS - 1u), totals[i][j], vec2f());
    }
  }
}

// The detector of a matrix whose columns are not orthogonal works on its MODES real eigenvectors. `modes` is [point][mode], each
// (eigenvalue, the point's share of the mode), and before(row, 0u) is the noise variance of a row.
fn gainOfMode(row: u32, mode: u32) -> f32 {
  return 1.0 / (modes[mode].x + select(0.0, before(row, 0u), MMSE));
}

fn weightedMode(row: u32, mode: u32) -> vec2f {
  return vec2f(input(row, mode).x * gainOfMode(row, mode), 0.0);
}

// The detector's gain on a point, and the variance of noise plus interference after dividing by that gain.
fn quality(row: u32, point: u32) -> vec2f {
  var totals = vec2f();
  for (var mode = 0u; mode < MODES; mode++) {
    let own = modes[point * MODES + mode];
    totals += own.y * gainOfMode(row, mode) * vec2f(own.x, 1.0);
  }
  return vec2f(totals.x, before(row, 0u) * totals.y / totals.x);
}

fn unbiased(row: u32, point: u32) -> vec2f {
  return input(row, point) / qualities(row, point).x;
}

fn noise(row: u32, point: u32) -> f32 {
  return qualities(row, point).y;
}
