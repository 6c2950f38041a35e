// The ends of a polar decoder, where a row is BLOCKS code blocks of LENGTH bits.
//   llr(row, index): from the channel.
//   llrs: [block][index].
//   data(row, word): the DATA_BITS that were decided.

extern const BLOCKS, LENGTH, RUN, DATA_BITS: u32;
extern var llrs: array<f32>;
extern fn llr(row: u32, index: u32) -> f32;
extern fn data(row: u32, index: u32) -> u32;

fn keep(row: u32, index: u32) {
  llrs[row * BLOCKS * LENGTH + index] = llr(row, index);
}

fn channel(block: u32, index: u32) -> f32 {
  return llrs[block * LENGTH + index];
}

fn runOf(block: u32, run: u32) -> array<f32, RUN> {
  var values: array<f32, RUN>;
  @unroll for (var i = 0u; i < RUN; i++) {
    values[i] = llr(block / BLOCKS, block % BLOCKS * LENGTH + RUN * run + i);
  }
  return values;
}

fn piece(row: u32, index: u32) -> vec3u {
  return vec3u(32u * index, min(32u, DATA_BITS - 32u * index), data(row, index));
}
