// An invocation makes one word of a codeword. Each step sends SENT bits: the systematic one, and then both parities,
// or each in turn. The two tails come last.

extern const WORDS, SENT, MEMORY, LENGTH: u32;
extern var parities: array<u32>;
extern fn natural(row: u32, index: u32) -> u32;

fn parityWord(row: u32, encoder: u32, index: u32) -> u32 {
  return parities[(2u * row + encoder) * (WORDS + 1u) + min(index, WORDS)];
}

fn word(row: u32, index: u32) -> u32 {
  let firstStep = 32u * index / SENT;
  let at = firstStep / 32u;
  let systematic = straddle(natural(row, at), natural(row, at + 1u), firstStep % 32u);
  let upper = straddle(parityWord(row, 0u, at), parityWord(row, 0u, at + 1u), firstStep % 32u);
  let lower = straddle(parityWord(row, 1u, at), parityWord(row, 1u, at + 1u), firstStep % 32u);
  var bits = 0u;
  var step = 0u;
  var slot = 32u * index % SENT;
  for (var i = 0u; i < 32u; i++) {
    let fromLower = select((firstStep + step) % 2u == 1u, slot == 2u, SENT == 3u);
    let stream = select(select(upper, lower, fromLower), systematic, slot == 0u);
    bits = (bits << 1u) | ((stream << step) >> 31u);
    step += u32(slot == SENT - 1u);
    slot = select(slot + 1u, 0u, slot == SENT - 1u);
  }

  let tails = parityWord(row, 0u, WORDS) | (parityWord(row, 1u, WORDS) >> (2u * MEMORY));
  let before = i32(SENT * LENGTH) - i32(32u * index);
  let placed = select(tails >> u32(clamp(before, 0, 31)), tails << u32(clamp(-before, 0, 31)), before < 0);
  return (bits & leadingOnes(before)) | (placed & ~leadingOnes(before));
}
