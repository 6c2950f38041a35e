// The beliefs of one word of a quasi-cyclic code, in the registers of a subgroup. Register r of lane l has element LANES·r + l of
// each of COLUMNS columns. Past its Z elements a column begins again, so any LANES neighbours lie in two registers.

extern const COLUMNS, REGISTERS, COPIES, LANES, Z: u32;

// For each column, the hard decision on register r as bit r.
alias Signs = array<u32, COLUMNS>;

var<private> lane: u32;
// The channel's LLR plus all messages. Flooding reads copy 0, which stays as the last iteration left it, and adds to copy 1.
var<private> beliefs: array<array<array<f32, REGISTERS>, COLUMNS>, COPIES>;

// The LANES elements that begin `offset` lanes into a pair of registers.
fn window(first: f32, second: f32, offset: u32) -> f32 {
  return select(subgroupShuffle(select(first, second, lane < offset), (lane + offset) % LANES), first, offset == 0u);
}

fn hardDecisions() -> Signs {
  var signs: Signs;
  @unroll for (var column = 0u; column < COLUMNS; column++) {
    @unroll for (var r = 0u; r < REGISTERS; r++) {
      signs[column] |= select(0u, 1u << r, beliefs[COPIES - 1u][column][r] < 0.0);
    }
  }
  return signs;
}

// The signs of a column after a cyclic shift, which takes element i from i + shift. Bits past REGISTERS are arbitrary.
fn shiftedSigns(bits: u32, shift: u32) -> u32 {
  let back = Z - shift + LANES - 1u;
  let unwrapped = subgroupShuffle(bits, (lane + shift) % LANES) >> ((lane + shift) / LANES);
  let wrapped = subgroupShuffle(bits, (lane + shift - Z) % LANES) << ((back - lane) / LANES);
  return select(unwrapped | wrapped, bits, shift == 0u);
}
