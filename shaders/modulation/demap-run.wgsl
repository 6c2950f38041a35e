// An invocation demaps RUN neighbouring points into RUN_BITS LLRs. All are loaded before any is written, so that the compiler can
// share their random words. RUN is a power of 2. What is loaded past the end of a row is dropped.
// The LLRs lie [row][point][bit].

extern const RUN_BITS, RUN, LENGTH, BITS, RUN_VECTORS: u32;
extern var llrs;
extern fn load(row: u32, index: u32) -> vec2f;
extern fn demapPoint(row: u32, index: u32, received: vec2f) -> array<f32, BITS>;

fn demapRun(row: u32, run: u32) -> array<f32, RUN_BITS> {
  var points: array<vec2f, RUN>;
  @unroll for (var i = 0u; i < RUN; i++) {
    points[i] = load(row, (RUN * run) | i);
  }
  var values: array<f32, RUN_BITS>;
  @unroll for (var i = 0u; i < RUN; i++) {
    let own = demapPoint(row, select(min(RUN * run + i, LENGTH - 1u), RUN * run + i, LENGTH % RUN == 0u), points[i]);
    @unroll for (var bit = 0u; bit < BITS; bit++) {
      values[BITS * i + bit] = own[bit];
    }
  }
  return values;
}

fn storeFloats(row: u32, run: u32) {
  let values = demapRun(row, run);
  @unroll for (var i = 0u; i < RUN; i++) {
    if (LENGTH % RUN == 0u || RUN * run + i < LENGTH) {
      @unroll for (var bit = 0u; bit < BITS; bit++) {
        llrs[(row * LENGTH + RUN * run + i) * BITS + bit] = values[BITS * i + bit];
      }
    }
  }
}

// `storeFloats` in fewer accesses, where a run and a row are whole vectors.
fn storeVectors(row: u32, run: u32) {
  let values = demapRun(row, run);
  @unroll for (var i = 0u; i < RUN_VECTORS; i++) {
    if (LENGTH % RUN == 0u || RUN_VECTORS * run + i < LENGTH * BITS / 4u) {
      llrs[row * (LENGTH * BITS / 4u) + RUN_VECTORS * run + i] = vec4f(values[4u * i], values[4u * i + 1u], values[4u * i + 2u], values[4u * i + 3u]);
    }
  }
}
