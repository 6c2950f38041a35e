/** The polynomials of 3GPP TS 38.212, 5.1, with the highest power as the highest bit. */
export const CRC_POLYNOMIALS = { 6: 0x61, 11: 0xe21, 16: 0x11021, 24: 0x1864cfb };
/** CRC-24B, which each code block of a transport block has. The other CRC of 24 bits is CRC-24A. */
export const CODE_BLOCK_POLYNOMIAL = 0x1800063;
export type CrcBits = keyof typeof CRC_POLYNOMIALS;

/** For each bit of a message, the CRC of that bit alone. The register starts at zero, so a message's CRC is the XOR of its bits'. */
export function crcOfEachBit(crcBits: CrcBits, messageBits: number, polynomial = CRC_POLYNOMIALS[crcBits]): number[] {
  const remainders: number[] = [];
  let remainder = 1 << (crcBits - 1);
  for (let done = 0; done < messageBits; done++) {
    remainder = (remainder << 1) ^ (remainder >> (crcBits - 1) ? polynomial : 0);
    remainders.push(remainder);
  }
  return remainders.reverse();
}

/** For each bit of a CRC, in the order of sending, a 1 for each bit of the message that it sums. */
export function crcChecks(crcBits: CrcBits, messageBits: number): Uint8Array[] {
  const remainders = crcOfEachBit(crcBits, messageBits);
  return Array.from({ length: crcBits }, (_, i) =>
    Uint8Array.from(remainders, (crc) => (crc >> (crcBits - 1 - i)) & 1),
  );
}
