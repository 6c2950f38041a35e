// From an independent simulation in float64. Each row ends with its value, and with 4σ of the difference of two such runs.
import type { Constant } from './exhibits.ts';

type Row<Keys extends unknown[]> = readonly [...Keys, value: number, tolerance: number];

/** BER in AWGN. */
// prettier-ignore
export const AWGN: readonly Row<[Constant, rmsPhase: number, ebn0Db: number]>[] = [
  ['ce-ofdm', 0.1414, 10, 0.3264, 0.0021], ['ce-ofdm', 0.1414, 14, 0.2158, 0.0015],
  ['ce-ofdm', 0.1414, 20, 0.07805, 0.001], ['ce-ofdm', 0.1414, 25, 0.009256, 0.00037],
  ['ce-ofdm', 0.3, 10, 0.1706, 0.0026], ['ce-ofdm', 0.3, 14, 0.07072, 0.00097],
  ['ce-ofdm', 0.3, 20, 0.002817, 0.0002], ['ce-ofdm', 0.5, 10, 0.07745, 0.0028],
  ['ce-ofdm', 0.5, 14, 0.01056, 0.00039], ['ce-ofdm', 0.7071, 10, 0.03125, 0.0027],
  ['ce-ofdm', 0.7071, 14, 0.0007148, 0.0001], ['ce-ofdm', 1, 10, 0.0131, 0.0028],
  ['ce-ofdm', 1.25, 10, 0.01226, 0.0027], ['ce-ofdm', 1.5, 10, 0.02069, 0.0033],
  ['ce-ofdm', 1.5, 14, 0.001147, 0.00081], ['ce-ofdm', 2, 10, 0.0833, 0.0047],
  ['ce-ofdm', 2, 14, 0.03405, 0.0038], ['ce-ofdm', 2, 20, 0.02149, 0.0033],
  ['ce-sc-fdma', 0.1414, 10, 0.3241, 0.0023], ['ce-sc-fdma', 0.1414, 14, 0.2159, 0.0015],
  ['ce-sc-fdma', 0.1414, 20, 0.07797, 0.001], ['ce-sc-fdma', 0.1414, 25, 0.009238, 0.00038],
  ['ce-sc-fdma', 0.3, 10, 0.1704, 0.0031], ['ce-sc-fdma', 0.3, 14, 0.07033, 0.00097],
  ['ce-sc-fdma', 0.3, 20, 0.002812, 0.00021], ['ce-sc-fdma', 0.5, 10, 0.07982, 0.004],
  ['ce-sc-fdma', 0.5, 14, 0.01066, 0.00041], ['ce-sc-fdma', 0.7071, 10, 0.03549, 0.0044],
  ['ce-sc-fdma', 0.7071, 14, 0.0007257, 0.00011], ['ce-sc-fdma', 1, 10, 0.0196, 0.0049],
  ['ce-sc-fdma', 1.25, 10, 0.02083, 0.0054], ['ce-sc-fdma', 1.5, 10, 0.03201, 0.0066],
  ['ce-sc-fdma', 2, 10, 0.116, 0.01], ['ce-sc-fdma', 2, 14, 0.01004, 0.0036],
  ['ce-sc-fdma', 2, 20, 0.001626, 0.0015],
];

/** BER without noise. */
// prettier-ignore
export const FLOORS: readonly Row<[Constant, rmsPhase: number]>[] = [
  ['ce-ofdm', 1.75, 0.002813, 0.00067], ['ce-ofdm', 2, 0.01837, 0.0016], ['ce-ofdm', 2.1213, 0.03477, 0.0021],
  ['ce-ofdm', 2.5, 0.1239, 0.0029], ['ce-ofdm', 2.8284, 0.2118, 0.0026], ['ce-sc-fdma', 2, 0.0002803, 0.00031],
  ['ce-sc-fdma', 2.1213, 0.002054, 0.0008], ['ce-sc-fdma', 2.5, 0.06752, 0.0041], ['ce-sc-fdma', 2.8284, 0.2171, 0.0051],
];

/** BER in fading. An rms phase of 0 stands for a linear waveform. */
// prettier-ignore
export const FADING: readonly Row<['flat' | 'multipath', waveform: string, rmsPhase: number, ebn0Db: number]>[] = [
  ['flat', 'ofdm', 0, 10, 0.04221, 0.0017], ['flat', 'ce-ofdm', 0.7071, 10, 0.1799, 0.012],
  ['flat', 'ce-ofdm', 1, 10, 0.1619, 0.012], ['flat', 'ce-ofdm', 1.5, 10, 0.1591, 0.011],
  ['flat', 'ce-ofdm', 2, 10, 0.1902, 0.01], ['flat', 'ofdm', 0, 20, 0.004919, 0.00063],
  ['flat', 'ce-ofdm', 0.7071, 20, 0.0241, 0.0056], ['flat', 'ce-ofdm', 1, 20, 0.02107, 0.0053],
  ['flat', 'ce-ofdm', 1.5, 20, 0.0213, 0.0051], ['flat', 'ce-ofdm', 2, 20, 0.04817, 0.0059],
  ['flat', 'ofdm', 0, 30, 0.0005024, 0.00019], ['flat', 'ce-ofdm', 0.7071, 30, 0.002366, 0.0018],
  ['flat', 'ce-ofdm', 1, 30, 0.001949, 0.0017], ['flat', 'ce-ofdm', 1.5, 30, 0.002125, 0.0016],
  ['flat', 'ce-ofdm', 2, 30, 0.02216, 0.0037], ['multipath', 'ofdm', 0, 10, 0.0424, 0.00079],
  ['multipath', 'ce-ofdm', 0.7071, 10, 0.2008, 0.0091], ['multipath', 'ce-ofdm', 1, 10, 0.1935, 0.0089],
  ['multipath', 'ce-ofdm', 1.5, 10, 0.2104, 0.0071], ['multipath', 'ce-ofdm', 2, 10, 0.239, 0.0057],
  ['multipath', 'ofdm', 0, 20, 0.004898, 0.0002], ['multipath', 'ce-ofdm', 0.7071, 20, 0.007809, 0.0017],
  ['multipath', 'ce-ofdm', 1, 20, 0.002144, 0.001], ['multipath', 'ce-ofdm', 1.5, 20, 0.001789, 0.001],
  ['multipath', 'ce-ofdm', 2, 20, 0.03611, 0.0039], ['multipath', 'ofdm', 0, 30, 0.0005079, 4.4e-5],
  ['multipath', 'ce-ofdm', 0.7071, 30, 0.000361, 0.00022], ['multipath', 'ce-ofdm', 2, 30, 0.02126, 0.0034],
  ['flat', 'sc-fdma', 0, 10, 0.0422, 0.0017], ['flat', 'ce-sc-fdma', 0.7071, 10, 0.2089, 0.014],
  ['flat', 'ce-sc-fdma', 1, 10, 0.2035, 0.014], ['flat', 'ce-sc-fdma', 1.5, 10, 0.2134, 0.014],
  ['flat', 'ce-sc-fdma', 2, 10, 0.2497, 0.014], ['flat', 'sc-fdma', 0, 20, 0.004922, 0.00063],
  ['flat', 'ce-sc-fdma', 0.7071, 20, 0.02831, 0.0066], ['flat', 'ce-sc-fdma', 1, 20, 0.02725, 0.0067],
  ['flat', 'ce-sc-fdma', 1.5, 20, 0.03002, 0.007], ['flat', 'ce-sc-fdma', 2, 20, 0.03933, 0.0077],
  ['flat', 'sc-fdma', 0, 30, 0.0005029, 0.00019], ['flat', 'ce-sc-fdma', 0.7071, 30, 0.002655, 0.0021],
  ['flat', 'ce-sc-fdma', 1, 30, 0.002553, 0.0021], ['flat', 'ce-sc-fdma', 1.5, 30, 0.002868, 0.0022],
  ['flat', 'ce-sc-fdma', 2, 30, 0.004434, 0.0026], ['multipath', 'sc-fdma', 0, 10, 0.04769, 0.001],
  ['multipath', 'ce-sc-fdma', 0.7071, 10, 0.2458, 0.012], ['multipath', 'ce-sc-fdma', 1, 10, 0.2717, 0.013],
  ['multipath', 'ce-sc-fdma', 1.5, 10, 0.3352, 0.011], ['multipath', 'ce-sc-fdma', 2, 10, 0.3871, 0.008],
  ['multipath', 'sc-fdma', 0, 20, 0.002056, 0.0002], ['multipath', 'ce-sc-fdma', 0.7071, 20, 0.007085, 0.0023],
  ['multipath', 'ce-sc-fdma', 1, 20, 0.002395, 0.0015], ['multipath', 'ce-sc-fdma', 1.5, 20, 0.000773, 0.0011],
  ['multipath', 'ce-sc-fdma', 2, 20, 0.01344, 0.0042], ['multipath', 'sc-fdma', 0, 30, 1.675e-5, 1.3e-5],
  ['multipath', 'ce-sc-fdma', 2, 30, 0.0007634, 0.00099],
];

/** Eb/N0 for a BER of 1e-4, without a code. */
// prettier-ignore
export const REQUIRED: readonly Row<[Constant, rmsPhase: number]>[] = [
  ['ce-ofdm', 0.5, 18.31, 0.25], ['ce-ofdm', 0.7071, 15.37, 0.25], ['ce-ofdm', 1, 12.72, 0.25],
  ['ce-ofdm', 1.1, 12.68, 0.66], ['ce-sc-fdma', 0.5, 18.28, 0.25], ['ce-sc-fdma', 0.7071, 15.35, 0.25],
  ['ce-sc-fdma', 1, 12.72, 0.25], ['ce-sc-fdma', 1.1, 12.59, 0.34],
];

/** The same with the turbo code. */
// prettier-ignore
export const CODED: readonly Row<[Constant, rmsPhase: number, unwrap: boolean]>[] = [
  ['ce-ofdm', 0.1414, true, 20.24, 0.17], ['ce-ofdm', 0.3, true, 17.02, 0.55],
  ['ce-ofdm', 0.5, true, 17.23, 0.88], ['ce-ofdm', 0.7071, true, 17.54, 0.48],
  ['ce-ofdm', 1, true, 16.8, 0.58], ['ce-ofdm', 0.3, false, 14.5, 0.39],
  ['ce-ofdm', 0.5, false, 11.24, 0.52], ['ce-ofdm', 0.7071, false, 9.372, 0.25],
  ['ce-sc-fdma', 0.1414, true, 20.29, 0.14], ['ce-sc-fdma', 0.5, true, 17.14, 0.27],
  ['ce-sc-fdma', 0.5, false, 11.1, 0.12],
];

/** What the code gains there, in SNR for each channel bit. */
// prettier-ignore
export const GAINS: readonly Row<[Constant, rmsPhase: number, unwrap: boolean]>[] = [
  ['ce-ofdm', 0.1414, true, 13.75, 0.3], ['ce-ofdm', 0.3, true, 10.49, 0.6],
  ['ce-ofdm', 0.5, true, 5.861, 0.91], ['ce-ofdm', 0.7071, true, 2.616, 0.54],
  ['ce-ofdm', 0.3, false, 13, 0.46], ['ce-ofdm', 0.5, false, 11.85, 0.58],
  ['ce-sc-fdma', 0.1414, true, 13.69, 0.29], ['ce-sc-fdma', 0.5, true, 5.925, 0.37],
  ['ce-sc-fdma', 0.5, false, 11.97, 0.28],
];

/** The 99% bandwidth over 2N subcarriers. */
// prettier-ignore
export const BANDWIDTHS: readonly Row<[Constant, rmsPhase: number]>[] = [
  ['ce-ofdm', 0.3, 0.9062, 0.035], ['ce-ofdm', 0.7071, 1.391, 0.035], ['ce-ofdm', 1, 1.781, 0.035],
  ['ce-ofdm', 2, 3.172, 0.035], ['ce-ofdm', 2.8284, 4.359, 0.035], ['ce-sc-fdma', 0.3, 0.9062, 0.035],
  ['ce-sc-fdma', 0.7071, 1.359, 0.035], ['ce-sc-fdma', 1, 1.734, 0.035], ['ce-sc-fdma', 2, 3.016, 0.035],
  ['ce-sc-fdma', 2.8284, 4.078, 0.035],
];
