// NR's channels in frequency range 1: 3GPP TS 38.101-1, tables 5.3.2-1 and F.5.3-1 to F.5.3-3.

import { primeFactors } from '../../theory/integers.ts';

export const BLOCK_SUBCARRIERS = 12;
/** The normal cyclic prefix, as a share of the FFT size. */
export const PREFIX_SHARE = 144 / 2048;

type Widths = Readonly<Partial<Record<number, readonly [blocks: number, fftSize: number]>>>;

/** By the subcarrier spacing in kHz, and then by the channel's width in MHz. */
// prettier-ignore
export const NR_CHANNELS: Readonly<Partial<Record<number, Widths>>> = {
  15: {
    3: [15, 256], 5: [25, 512], 7: [35, 512], 10: [52, 1024], 15: [79, 1536], 20: [106, 2048], 25: [133, 2048],
    30: [160, 3072], 35: [188, 3072], 40: [216, 4096], 45: [242, 4096], 50: [270, 4096],
  },
  30: {
    5: [11, 256], 10: [24, 512], 15: [38, 768], 20: [51, 1024], 25: [65, 1024], 30: [78, 1536], 35: [92, 1536],
    40: [106, 2048], 45: [119, 2048], 50: [133, 2048], 60: [162, 3072], 70: [189, 3072], 80: [217, 4096],
    90: [245, 4096], 100: [273, 4096],
  },
  60: {
    10: [11, 256], 15: [18, 384], 20: [24, 512], 25: [31, 512], 30: [38, 768], 35: [44, 768], 40: [51, 1024],
    45: [58, 1024], 50: [65, 1024], 60: [79, 1536], 70: [93, 1536], 80: [107, 2048], 90: [121, 2048], 100: [135, 2048],
  },
};

/** The ACLR's measuring band: the blocks at the channel's least spacing, and one subcarrier more (table 6.5.2.4.1-1). */
export function aclrWidthKhz(channelMhz: number): number {
  const spacingKhz = channelMhz <= 50 ? 15 : 30;
  return (BLOCK_SUBCARRIERS * (NR_CHANNELS[spacingKhz]?.[channelMhz]?.[0] ?? 0) + 1) * spacingKhz;
}

/** NR's transform precoding takes only numbers of blocks that are products of 2, 3 and 5 (TS 38.211, 6.3.1.4). */
export function suitsDft(blocks: number): boolean {
  return primeFactors(blocks).every((factor) => factor <= 5);
}
