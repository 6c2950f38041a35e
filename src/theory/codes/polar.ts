import { countOnes, range } from '../integers.ts';
import { crcOfEachBit } from './crc.ts';
import { RELIABILITY, SUB_BLOCK_ORDER } from './polar-tables.ts';
import { readCircularly, type Selection } from './rate-matching.ts';

// The polar code of NR's uplink control information, with the clauses of 3GPP TS 38.212.

export const POLAR_LIMITS = { leastDataBits: 12, mostDataBits: 1706, mostBlockCodedBits: 8192 };

/** One code block. All positions are those of the transform's input u, but for the selection's. */
export interface PolarCode {
  /** N */
  readonly length: number;
  readonly crcBits: 6 | 11;
  /** The positions of the message, and then those of its CRC. */
  readonly information: readonly number[];
  /** Each of these holds the sum of the earlier information bits whose position equals its own modulo 5. */
  readonly parityChecks: readonly number[];
  readonly selection: Selection;
}

/** 6.3.1.2.1: a long message goes in two blocks. */
export function polarBlocks(dataBits: number, codedBits: number): number {
  return dataBits >= 1013 || (dataBits >= 360 && codedBits >= 1088) ? 2 : 1;
}

/** The CRC and the parity-check bits that a block's message takes. */
export function polarOverhead(messageBits: number): { crcBits: 6 | 11; checkBits: number } {
  return messageBits < 20 ? { crcBits: 6, checkBits: 3 } : { crcBits: 11, checkBits: 0 };
}

/** 5.3.1 */
function motherLength(informationBits: number, codedBits: number): number {
  const above = 2 ** Math.ceil(Math.log2(codedBits));
  const repeats = codedBits <= (9 / 16) * above && informationBits / codedBits < 9 / 16;
  return Math.max(32, Math.min(repeats ? above / 2 : above, 2 ** Math.ceil(Math.log2(8 * informationBits)), 1024));
}

/** 5.4.1.3: writes the rows of a triangle, and reads its columns. */
function triangular(items: readonly number[]): number[] {
  const side = Math.ceil((Math.sqrt(8 * items.length + 1) - 1) / 2);
  const cells = range(side).flatMap((column) =>
    range(side - column).map((row) => row * side - (row * (row - 1)) / 2 + column),
  );
  return cells.filter((cell) => cell < items.length).map((cell) => items[cell]);
}

/** 5.3.1.2 and 5.4.1. Nothing if too few positions are left for the message. */
export function polarCode(messageBits: number, codedBits: number): PolarCode | undefined {
  const { crcBits, checkBits } = polarOverhead(messageBits);
  const informationBits = messageBits + crcBits;
  const length = motherLength(informationBits, codedBits);
  const subBlock = length / SUB_BLOCK_ORDER.length;
  const order = range(length).map((i) => SUB_BLOCK_ORDER[Math.floor(i / subBlock)] * subBlock + (i % subBlock));

  const punctured = codedBits < length && informationBits / codedBits <= 7 / 16;
  const shortened = punctured ? [] : order.slice(codedBits);
  const start = punctured ? length - codedBits : 0;
  const weak = codedBits >= 0.75 * length ? 0.75 * length - codedBits / 2 : (9 * length) / 16 - codedBits / 4;
  const frozen = new Set([...shortened, ...order.slice(0, start), ...range(punctured ? Math.ceil(weak) : 0)]);
  const used = RELIABILITY.filter((position) => position < length && !frozen.has(position)).slice(
    -informationBits - checkBits,
  );
  if (used.length < informationBits + checkBits) return undefined;

  const parityChecks = used.slice(0, checkBits);
  if (checkBits > 0 && codedBits - informationBits + 3 > 192)
    parityChecks[checkBits - 1] = used
      .slice(checkBits)
      .reduce((lightest, position) => (countOnes(position) <= countOnes(lightest) ? position : lightest));
  const information = used.filter((position) => !parityChecks.includes(position)).sort((a, b) => a - b);
  const origins = triangular(readCircularly(order, start, codedBits));
  return { length, crcBits, information, parityChecks, selection: { motherBits: length, origins, known: shortened } };
}

/**
 * For each position of u, the checks that it takes part in, a bit each: the CRC's in the lowest `crcBits`, and the parity checks
 * above. Over the ones of a valid u these cancel.
 */
export function checksOfEachPosition({ length, crcBits, information, parityChecks }: PolarCode): number[] {
  const checks = new Array<number>(length).fill(0);
  const ownBits = range(crcBits).map((i) => 1 << (crcBits - 1 - i));
  [...crcOfEachBit(crcBits, information.length - crcBits), ...ownBits].forEach(
    (crc, i) => (checks[information[i]] = crc),
  );
  parityChecks.forEach((own, i) => {
    for (const position of [...information, own])
      if (position <= own && position % 5 === own % 5) checks[position] |= 1 << (crcBits + i);
  });
  return checks;
}

/** u·G, for the Kronecker power G of [1 0; 1 1]. It is its own inverse. */
export function polarTransform(input: Uint8Array): Uint8Array {
  const bits = input.slice();
  for (let half = 1; half < bits.length; half *= 2)
    for (let i = 0; i < bits.length; i++) if (!(i & half)) bits[i] ^= bits[i + half];
  return bits;
}
