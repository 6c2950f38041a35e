import { toDb } from '../theory/complex.ts';

// What standards demand of a transmitter.

/** A spectral mask about the carrier, in dB over a reference density, with straight lines between its points. */
export interface Mask {
  readonly offsetsHz: readonly number[];
  readonly db: readonly number[];
  /** The resolution bandwidth that the spectrum is measured in. */
  readonly resolutionHz: number;
  /** The reference is the density of the whole power spread over this band. By default it is the highest density. */
  readonly referenceHz?: number;
}

export const MASKS = {
  '802.11a': { offsetsHz: [9e6, 11e6, 20e6, 30e6], db: [0, -20, -28, -40], resolutionHz: 100e3 },
  '802.11ax-80': { offsetsHz: [39.5e6, 40.5e6, 80e6, 120e6], db: [0, -20, -28, -40], resolutionHz: 100e3 },
  // The standard counts in 4 kHz against the whole power, which puts the band itself at −32.8 dB.
  'dvb-t-8': {
    offsetsHz: [3.81e6, 4.2e6, 6e6, 12e6],
    db: [0, -40.2, -52.2, -77.2],
    resolutionHz: 4e3,
    referenceHz: 7.62e6,
  },
} satisfies Record<string, Mask>;
export type MaskName = keyof typeof MASKS;

/** For each modulation, the limit at each code rate, by rising rate. */
type EvmTable = Readonly<Partial<Record<string, readonly (readonly [rate: number, db: number])[]>>>;

export interface Standard {
  readonly evm?: {
    readonly table: EvmTable;
    readonly clause: string;
    /** 3GPP's EVM window W, as a share of the prefix. It is centred in the prefix, and the worse FFT of its two ends counts. */
    readonly window?: number;
  };
  readonly aclr?: { readonly db: number; readonly clause: string };
  readonly mask?: { readonly name: MaskName; readonly clause: string };
}

function inPercent(limits: Readonly<Record<string, number>>): EvmTable {
  return Object.fromEntries(Object.entries(limits).map(([type, percent]) => [type, [[1, toDb((percent / 100) ** 2)]]]));
}

const CELLULAR = { qpsk: 17.5, '16qam': 12.5, '64qam': 8, '256qam': 3.5 };
/** NR has no offset QAM. Each takes the limit of its QAM, and offset QPSK that of π/2-BPSK, a rotation of it. */
const OFFSET = { 'offset-qpsk': 30, 'offset-16qam': 12.5, 'offset-64qam': 8, 'offset-256qam': 3.5 };
/** Above 4.2 GHz, NR allows 1024-QAM 2.8%. */
const BASE_STATION = { ...CELLULAR, '1024qam': 2.5 };
// prettier-ignore
const WIFI: EvmTable = {
  bpsk: [[1 / 2, -5], [3 / 4, -8]], qpsk: [[1 / 2, -10], [3 / 4, -13]],
  '16qam': [[1 / 2, -16], [3 / 4, -19]], '64qam': [[2 / 3, -22], [3 / 4, -25]],
};
// prettier-ignore
const HIGH_EFFICIENCY_WIFI: EvmTable = {
  ...WIFI, bpsk: [[1 / 2, -5]], '64qam': [[2 / 3, -22], [3 / 4, -25], [5 / 6, -27]],
  '256qam': [[3 / 4, -30], [5 / 6, -32]], '1024qam': [[5 / 6, -35]],
};

export const STANDARDS = {
  wifi: {
    evm: { table: WIFI, clause: 'IEEE Std 802.11-2020, 17.3.9.7.4' },
    mask: { name: '802.11a', clause: 'IEEE Std 802.11-2020, 17.3.9.3' },
  },
  highEfficiencyWifi: {
    evm: { table: HIGH_EFFICIENCY_WIFI, clause: 'IEEE Std 802.11ax-2021, 27.3.19.4' },
    mask: { name: '802.11ax-80', clause: 'IEEE Std 802.11ax-2021, 27.3.19.1' },
  },
  lteBaseStation: {
    evm: { table: inPercent(BASE_STATION), clause: '3GPP TS 36.104, 6.5.2', window: 136 / 144 },
    aclr: { db: 45, clause: '3GPP TS 36.104, 6.6.2.1' },
  },
  lteHandset: {
    evm: { table: inPercent({ ...CELLULAR, bpsk: 17.5 }), clause: '3GPP TS 36.101, 6.5.2.1', window: 136 / 144 },
    aclr: { db: 30, clause: '3GPP TS 36.101, 6.6.2.3.1' },
  },
  nrBaseStation: {
    evm: { table: inPercent(BASE_STATION), clause: '3GPP TS 38.104, 6.5.2.2', window: 172 / 288 },
    aclr: { db: 45, clause: '3GPP TS 38.104, 6.6.3.2' },
  },
  nrHandset: {
    evm: {
      table: inPercent({ ...CELLULAR, ...OFFSET, 'pi/2-bpsk': 30 }),
      clause: '3GPP TS 38.101-1, 6.4.2.1',
      window: 144 / 288,
    },
    aclr: { db: 30, clause: '3GPP TS 38.101-1, 6.5.2.4.1' },
  },
  terrestrialTelevision: { mask: { name: 'dvb-t-8', clause: 'ETSI EN 302 296-2, 4.2.3, non-critical' } },
} satisfies Record<string, Standard>;

/** A code's tail takes its rate a little under the nominal one, and a punctured one may lie a little over. */
const RATE_TOLERANCE = 0.02;

/** The limit for the lowest listed rate that is no less than a link's, or else the strictest. Nothing for a modulation that is not listed. */
export function evmLimitDb({ evm }: Standard, modulation: string, codeRate: number): number | undefined {
  const limits = evm?.table[modulation];
  return (limits?.find(([rate]) => rate >= codeRate - RATE_TOLERANCE) ?? limits?.at(-1))?.[1];
}
