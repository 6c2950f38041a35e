// The beliefs of one word of a quasi-cyclic code, in the registers of a subgroup. Register r of lane l has element LANES·r + l of
// each of COLUMNS columns. Past its Z elements a column begins again, so any LANES neighbours lie in two registers.
// Expects the constants Z, LANES, REGISTERS, COLUMNS, COPIES.

var<private> lane: u32;
// The channel's LLR plus all messages. Flooding reads copy 0, which stays as the last iteration left it, and adds to copy 1.
var<private> beliefs: array<array<array<f32, REGISTERS>, COLUMNS>, COPIES>;

// The LANES elements that begin `offset` lanes into a pair of registers.
fn window(first: f32, second: f32, offset: u32) -> f32 {
  return select(subgroupShuffle(select(first, second, lane < offset), (lane + offset) % LANES), first, offset == 0u);
}

// The hard decisions on a column: bit r is that of register r.
fn signsOf(column: u32) -> u32 {
  var bits = 0u;
  @unroll for (var r = 0u; r < REGISTERS; r++) {
    bits = select(bits, bits | (1u << r), beliefs[COPIES - 1u][column][r] < 0.0);
  }
  return bits;
}

// The signs of a column after a cyclic shift, which takes element i from i + shift. Bits past REGISTERS are arbitrary.
fn shiftedSigns(bits: u32, shift: u32) -> u32 {
  let back = Z - shift + LANES - 1u;
  let unwrapped = subgroupShuffle(bits, (lane + shift) % LANES) >> ((lane + shift) / LANES);
  let wrapped = subgroupShuffle(bits, (lane + shift - Z) % LANES) << ((back - lane) / LANES);
  return select(unwrapped | wrapped, bits, shift == 0u);
}
