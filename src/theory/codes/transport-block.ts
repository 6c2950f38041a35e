// The size of NR's transport block and its code blocks: 3GPP TS 38.214, 6.1.4, and TS 38.212, 5.2.2 and 5.4.2.1.

import { range } from '../integers.ts';
import { type BaseGraph, usualBaseGraph, mostBlockBits } from './ldpc/standards.ts';

/** Table 6.1.4.1-1, for DFT-s-OFDM: the code rates times 1024 of QPSK, 16-QAM and 64-QAM, by rising index. */
const RATES_BY_BITS = {
  2: [120, 157, 193, 251, 308, 379, 449, 526, 602, 679],
  4: [340, 378, 434, 490, 553, 616, 658],
  6: [466, 517, 567, 616, 666, 719, 772, 822, 873, 910, 948],
};

export interface Mcs {
  readonly bitsPerPoint: number;
  readonly rate: number;
}

export const MCS_TABLE: readonly Mcs[] = Object.entries(RATES_BY_BITS).flatMap(([bits, rates]) =>
  rates.map((rate) => ({ bitsPerPoint: Number(bits), rate: rate / 1024 })),
);

/** Table 5.1.3.2-1. */
// prettier-ignore
const SMALL_SIZES = [
  ...range(22).map((i) => 24 + 8 * i), 208, 224, 240, 256, 272, 288, 304, 320, 336, 352, 368, 384, 408, 432, 456, 480, 504,
  528, 552, 576, 608, 640, 672, 704, 736, 768, 808, 848, 888, 928, 984, 1032, 1064, 1128, 1160, 1192, 1224, 1256, 1288, 1320,
  1352, 1416, 1480, 1544, 1608, 1672, 1736, 1800, 1864, 1928, 2024, 2088, 2152, 2216, 2280, 2408, 2472, 2536, 2600, 2664,
  2728, 2792, 2856, 2976, 3104, 3240, 3368, 3496, 3624, 3752, 3824,
];

/** Up to here a transport block's CRC has 16 bits, and above it 24. */
const MOST_SMALL = 3824;
export const BLOCK_CRC_BITS = 24;
/** The symbols of a slot that count towards the size. */
const MOST_SYMBOLS = 13;

export function transportCrcBits(size: number): 16 | 24 {
  return size > MOST_SMALL ? 24 : 16;
}

/** 5.1.3.2: the information bits in some symbols of some subcarriers. */
export function transportBlockSize(subcarriers: number, symbols: number, { bitsPerPoint, rate }: Mcs): number {
  const wanted = subcarriers * Math.min(MOST_SYMBOLS, symbols) * bitsPerPoint * rate;
  if (wanted <= MOST_SMALL) {
    const step = 2 ** Math.max(3, Math.floor(Math.log2(wanted)) - 6);
    return SMALL_SIZES.find((size) => size >= step * Math.floor(wanted / step)) ?? MOST_SMALL;
  }
  const step = 2 ** (Math.floor(Math.log2(wanted - 24)) - 5);
  const rounded = Math.max(3840, step * Math.round((wanted - 24) / step));
  const blocks = rate <= 1 / 4 ? Math.ceil((rounded + 24) / 3816) : Math.ceil((rounded + 24) / 8424);
  return 8 * blocks * Math.ceil((rounded + 24) / (8 * blocks)) - 24;
}

/** 6.2.2 of TS 38.212. */
export function transportBaseGraph(size: number, rate: number): BaseGraph {
  return rate <= 1 / 4 ? 2 : usualBaseGraph(size, rate);
}

/** The code blocks that a transport block is cut into. With several, each gets a CRC of its own. */
export function codeBlockCount(size: number, graph: BaseGraph): number {
  const [bits, most] = [size + transportCrcBits(size), mostBlockBits(graph)];
  return bits <= most ? 1 : Math.ceil(bits / (most - BLOCK_CRC_BITS));
}

/** The coded bits of each code block, in whole points. The last blocks get those that are left over. */
export function codedBitsOfBlocks(codedBits: number, blocks: number, bitsPerPoint: number): number[] {
  const points = codedBits / bitsPerPoint;
  return range(blocks).map(
    (block) => bitsPerPoint * (Math.floor(points / blocks) + Number(block >= blocks - (points % blocks))),
  );
}
