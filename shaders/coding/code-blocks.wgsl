// Between a transport block's row and the rows of its BLOCKS code blocks. Each block has BLOCK_BITS of the transport block and its
// CRC, of which the first DATA_BITS in all are data. The blocks' codewords lie end to end, each in WORDS whole words.

extern const BLOCKS, BLOCK_BITS, DATA_BITS, WORDS, PIECES: u32;
extern fn source(row: u32, index: u32) -> u32;
extern fn joinedLlr(row: u32, index: u32) -> f32;
extern fn blockPiece(row: u32, index: u32) -> vec3u;

fn segmented(row: u32, index: u32) -> u32 {
  let first = row % BLOCKS * BLOCK_BITS + 32u * index;
  return straddle(source(row / BLOCKS, first / 32u), source(row / BLOCKS, first / 32u + 1u), first % 32u);
}

fn joined(row: u32, index: u32) -> u32 {
  return source(row * BLOCKS + index / WORDS, index % WORDS);
}

fn llr(row: u32, index: u32) -> f32 {
  return joinedLlr(row / BLOCKS, row % BLOCKS * (32u * WORDS) + index);
}

// One of the PIECES pieces of a block's decisions, at its position in the transport block.
fn piece(row: u32, index: u32) -> vec3u {
  let block = index / PIECES;
  let own = blockPiece(row * BLOCKS + block, index % PIECES);
  let first = min(block * BLOCK_BITS + own.x, DATA_BITS);
  return vec3u(first, min(own.y, DATA_BITS - first), own.z);
}
