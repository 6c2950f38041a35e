// Bits that are 1 with the probability ONES / 2^DIGITS. From its lowest binary digit up, a 1 ORs fair bits in and a 0 ANDs them.
// Expects the function fair; the constants ONES, DIGITS.

fn quad(row: u32, index: u32) -> vec4u {
  var bits = vec4u((ONES >> DIGITS) * 0xffffffffu);
  @rolled for (var digit = countTrailingZeros(ONES); digit < DIGITS; digit++) {
    let drawn = fair(row, DIGITS * index + digit);
    bits = select(bits & drawn, bits | drawn, ((ONES >> digit) & 1u) == 1u);
  }
  return bits;
}
