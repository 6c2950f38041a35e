// A message of LENGTH bits, and after it its CRC of CRC_BITS. `ofEachBit` is the CRC of each bit of the message alone.

extern const LENGTH, CRC_BITS, PARTS, PART_WORDS: u32;
extern var ofEachBit: array<u32>;
extern fn message(row: u32, index: u32) -> u32;
extern fn parts(row: u32, index: u32) -> u32;

fn messageWord(row: u32, index: u32) -> u32 {
  return message(row, min(index, (LENGTH - 1u) / 32u)) & leadingOnes(i32(LENGTH) - i32(32u * index));
}

// The CRC of one of the message's PARTS stretches of PART_WORDS words.
fn partialCrc(row: u32, part: u32) -> u32 {
  var crc = 0u;
  for (var index = part * PART_WORDS; index < (part + 1u) * PART_WORDS; index++) {
    for (var bits = messageWord(row, index); bits != 0u; bits &= bits - 1u) {
      crc ^= ofEachBit[32u * index + 31u - firstTrailingBit(bits)];
    }
  }
  return crc;
}

fn withCrc(row: u32, index: u32) -> u32 {
  if (index < LENGTH / 32u) {
    return message(row, index);
  }
  var crc = 0u;
  for (var part = 0u; part < PARTS; part++) {
    crc ^= parts(row, part);
  }
  let aligned = crc << (32u - CRC_BITS);
  return select(messageWord(row, index) | (aligned >> (LENGTH % 32u)), straddle(aligned, 0u, (32u - LENGTH % 32u) % 32u), index > LENGTH / 32u);
}
