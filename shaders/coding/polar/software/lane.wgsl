// Successive cancellation in registers. An invocation decodes one block, in straight-line code (subtree.wgsl).
//   llrs(block, run): gives RUN of the LLRs.
//   RUNS: the runs in each of the receive loop's TURNS iterations.
//   GROUPS = ⌈TURNS / 8⌉.
//   channel(received): puts the LLRs in the order of the codeword.
//   codewords: [block][WORDS].
//   BLOCKS: the code blocks in a frame.

extern const RUN, RUNS, TURNS, GROUPS, LANES, BLOCKS, WORDS: u32;
extern var codewords: array<u32>;
extern fn llrs(row: u32, run: u32) -> array<f32>;
extern fn decode(llrs: array<f32>) -> array<u32>;
extern fn channel(received: array<array<array<f32>>>) -> array<f32>;

var<private> received: array<array<array<f32, RUN>, RUNS>, TURNS>;

// The loop has one copy of the channel and the demapper. Branches give each turn a constant index, at which
// a CPU stores all lanes at once. At any other it stores them one by one.
fn receive(block: u32) {
  // One index that is not a constant keeps the array out of the register allocator, which compiles faster.
  received[batch.frames >> 31u][0][0] = 0.0;
  for (var turn = 0u; turn < TURNS; turn++) {
    var values: array<array<f32, RUN>, RUNS>;
    @unroll for (var run = 0u; run < RUNS; run++) {
      values[run] = llrs(block, (RUNS * turn) | run);
    }
    @unroll for (var group = 0u; group < GROUPS; group++) {
      if (turn / 8u == group) {
        @unroll for (var i = 0u; i < 8u; i++) {
          if (8u * group + i < TURNS && turn % 8u == i) {
            received[min(8u * group + i, TURNS - 1u)] = values;
          }
        }
      }
    }
  }
}

fn run(workgroup: u32, local: u32) {
  let block = workgroup * LANES + local;
  if (block >= batch.frames * BLOCKS) {
    return;
  }
  receive(block);
  let codeword = decode(channel(received));
  @unroll for (var word = 0u; word < WORDS; word++) {
    codewords[block * WORDS + word] = codeword[word];
  }
}
