// Bits that are 1 with a probability of `ones` / 2^DIGITS. From its lowest binary digit up, a 1 ORs fair bits in and a 0 ANDs them.

extern const DIGITS, ONES: u32;
extern fn fair(member: u32, index: u32) -> vec4u;

fn biased(row: u32, index: u32, ones: u32) -> vec4u {
  var bits = vec4u((ones >> DIGITS) * 0xffffffffu);
  for (var digit = countTrailingZeros(ones); digit < DIGITS; digit++) {
    let drawn = fair(row, DIGITS * index + digit);
    bits = select(bits & drawn, bits | drawn, ((ones >> digit) & 1u) == 1u);
  }
  return bits;
}

fn vector(row: u32, index: u32) -> vec4u {
  return biased(row, index, ONES);
}
