// What RAN4 demands of a handset of power class 3: 3GPP TS 38.101-1, clauses 6.2.2, 6.4.2 and 6.5.

import { toDb, fromDb } from '../../theory/complex.ts';
import type { Allocation } from './index.ts';

/** The power that the maximum power reduction counts down from. */
export const POWER_CLASS_DBM = 23;

export type Region = 'edge' | 'outer' | 'inner';

/** Where an allocation lies in its channel, as table 6.2.2-1 tells them apart. */
export function regionOf({ firstBlock, blocks, channelBlocks }: Allocation): Region {
  const [clearance, above] = [Math.max(1, Math.floor(blocks / 2)), channelBlocks - firstBlock - blocks];
  if (blocks <= 2 && Math.min(firstBlock, above) === 0) return 'edge';
  return Math.min(firstBlock, above) >= clearance && blocks <= Math.ceil(channelBlocks / 2) ? 'inner' : 'outer';
}

type MprTable = Readonly<Partial<Record<string, readonly [edge: number, outer: number, inner: number]>>>;

// prettier-ignore
const ALLOWED_MPR_DB: Readonly<Record<'spread' | 'plain', MprTable>> = {
  spread: { 'pi/2-bpsk': [0.5, 0.5, 0], qpsk: [1, 1, 0], '16qam': [2, 2, 1], '64qam': [2.5, 2.5, 2.5], '256qam': [4.5, 4.5, 4.5] },
  plain: { qpsk: [3, 3, 1.5], '16qam': [3, 3, 2], '64qam': [3.5, 3.5, 3.5], '256qam': [6.5, 6.5, 6.5] },
};

/** What table 6.2.2-1 goes by. */
export interface Transmitted {
  readonly modulation: string;
  /** The waveform is DFT-s-OFDM, and not CP-OFDM. */
  readonly spread: boolean;
  readonly halfPiDmrs: boolean;
}

/** The most that a handset may reduce its power by. Nothing for a modulation that NR's uplink lacks. */
export function allowedMprDb(
  allocation: Allocation,
  { modulation, spread, halfPiDmrs }: Transmitted,
): number | undefined {
  const row = ALLOWED_MPR_DB[spread ? 'spread' : 'plain'][modulation];
  if (!row) return undefined;
  const [edge, outer, inner] = row;
  const byRegion = {
    edge: allocation.channelMhz === 3 ? Math.max(1, edge) : edge,
    outer: halfPiDmrs && modulation === 'pi/2-bpsk' ? 0 : outer,
    inner,
  };
  return byRegion[regionOf(allocation)];
}

/** A range of the emission mask, outwards from the channel's edge, and the most power in any measuring band within it. */
export type MaskRange = readonly [fromMhz: number, toMhz: number, dbm: number, measuredInMhz: number];

/** Table 6.5.2.2-1. */
export function emissionMask(channelMhz: number): MaskRange[] {
  const outermostFrom = channelMhz === 3 ? 5 : Math.max(6, channelMhz);
  const ranges: MaskRange[] = [
    channelMhz < 50 ? [0, 1, -13, channelMhz / 100] : [0, 1, -24, 0.03],
    [1, 5, -10, 1],
    [5, outermostFrom, -13, 1],
    [outermostFrom, channelMhz === 3 ? 6 : channelMhz + 5, -25, 1],
  ];
  return ranges.filter(([from, to]) => to > from);
}

/** The carrier leak that is allowed, in dB over the whole power, above each output power. */
// prettier-ignore
const CARRIER_LEAK = [[10, -28], [0, -25], [-30, -20], [-Infinity, -10]];

/** The output powers at which the allowances for the IQ image and the carrier leak step, the highest first. */
export const IN_BAND_STEPS_DBM = CARRIER_LEAK.map(([from]) => from).filter(Number.isFinite);

const IN_BAND_FLOOR_DB = -30;

/** Table 6.4.2.3-1: the most power in an unused block of the channel, in dB over that in a used one. */
export function inBandLimitDb(allocation: Allocation, block: number, outputDbm: number, evmLimitDb: number): number {
  const { firstBlock, blocks, channelBlocks, spacingKhz } = allocation;
  const between = Math.max(firstBlock - 1 - block, block - firstBlock - blocks);
  const general = Math.max(
    -25 - toDb(channelBlocks / blocks),
    evmLimitDb - 3 - (5 * between) / blocks,
    -57 + toDb(spacingKhz / 15) - (outputDbm - toDb(blocks)),
  );
  const mirrored = channelBlocks - 1 - block;
  const image =
    mirrored >= firstBlock && mirrored < firstBlock + blocks ? fromDb(outputDbm > IN_BAND_STEPS_DBM[0] ? -28 : -25) : 0;
  const leakDbc = Math.abs(block - mirrored) <= 1 ? CARRIER_LEAK.find(([from]) => outputDbm > from)?.[1] : undefined;
  return Math.max(IN_BAND_FLOOR_DB, toDb(fromDb(general) + image + blocks * fromDb(leakDbc ?? -Infinity)));
}

/**
 * 6.4.2.4: how far the ripple of an equaliser's gains, given in dB from the lowest subcarrier up, stays within its limit.
 * Shaped π/2-BPSK may have 6 dB over the central half of its allocation and 14 dB in all, and any other signal 4 dB.
 */
export function flatnessMarginDb(gainsDb: readonly number[], shapedHalfPi: boolean): number {
  const ripple = (own: readonly number[]): number => Math.max(...own) - Math.min(...own);
  if (!shapedHalfPi) return 4 - ripple(gainsDb);
  const quarter = Math.ceil(gainsDb.length / 4);
  return Math.min(6 - ripple(gainsDb.slice(quarter, -quarter)), 14 - ripple(gainsDb));
}
