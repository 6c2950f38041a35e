import type { Series } from '../../presentation/figure.ts';
import { ABSENT, estimated } from '../../presentation/numbers.ts';
import type { Table } from '../../presentation/report.ts';
import { range } from '../../theory/integers.ts';
import { effortCells, effortColumns, type MeasuredCurve, type View } from '../view.ts';
import { limitsText } from './limits.ts';
import type { SpectrumOutcome } from './simulated.ts';

const UNMEASURED = 'not measured';

type Masked = Pick<SpectrumOutcome, 'mask'>;

/** Each curve's mask, with its frequencies in another unit where `scaleOf` says so. */
export function maskSeries<Curve extends Masked>(
  curves: readonly Curve[],
  scaleOf?: (curve: Curve) => number,
): Series[] {
  return curves.flatMap((own, curve) => {
    const { mask } = own;
    if (!mask) return [];
    const x = mask.frequency.map((f) => f * (scaleOf?.(own) ?? 1));
    return { label: `The ${mask.name} mask`, curve, x, y: mask.db, theory: true };
  });
}

export function maskNotes(curves: readonly Masked[]): string[] {
  return curves.some(({ mask }) => mask)
    ? [
        "A mask's 0 dB is the spectrum's highest density, or for DVB its mean in the channel. The margin is the least distance under the mask, and negative where the spectrum breaks through.",
      ]
    : [];
}

/** Each curve against its preset's limits and its mask. */
function limitTables(curves: readonly MeasuredCurve<SpectrumOutcome>[]): Table[] {
  const difference = (a?: number, b?: number): string =>
    a === undefined || b === undefined ? ABSENT : (a - b).toFixed(2);
  const rows = curves
    .filter(({ limits, mask }) => limits ?? mask)
    .map(({ label, limits, mask, transmitter, aclrDb, maskMarginDb }) => [
      label,
      limitsText({ ...limits, mask: mask?.name ?? limits?.mask }),
      limits?.maxEvmDb !== undefined && !transmitter?.evmDb
        ? 'no error'
        : difference(limits?.maxEvmDb, transmitter?.evmDb?.value),
      limits?.minAclrDb !== undefined && !aclrDb ? UNMEASURED : difference(aclrDb?.value, limits?.minAclrDb),
      limits?.mask && !mask ? UNMEASURED : estimated(maskMarginDb),
    ]);
  const title = 'Margins in dB. A negative one fails its limit';
  return rows.length > 0 ? [{ title, columns: ['Curve', 'Limits', 'EVM', 'ACLR', 'Mask'], rows }] : [];
}

/** The figures of each antenna, for the curves that have several. */
function antennaTables(curves: readonly MeasuredCurve<SpectrumOutcome>[]): Table[] {
  const rows = curves.flatMap(({ label, antennaAclrsDb: aclrs = [], transmitter }) => {
    const evms = transmitter?.antennaEvmsDb ?? [];
    return range(Math.max(aclrs.length, evms.length)).map((i) => [
      i === 0 ? label : '',
      String(i + 1),
      estimated(aclrs.at(i)),
      estimated(evms.at(i), 'none'),
    ]);
  });
  const title = 'Each antenna, in dB with 95% intervals';
  return rows.length > 0 ? [{ title, columns: ['Curve', 'Antenna', 'ACLR', 'EVM'], rows }] : [];
}

export const spectrumView: View<SpectrumOutcome> = ({ curves }) => ({
  figures: [
    {
      title: 'Power spectral density',
      x: { title: 'Frequency (subcarrier spacings)' },
      y: { title: 'Density (dB)' },
      series: [
        ...curves.map(({ label, psd }, curve) => ({ label, curve, x: psd.frequency, y: psd.db, band: psd })),
        ...maskSeries(curves),
      ],
    },
  ],
  tables: [
    {
      title: 'Leakage and distortion in dB, and bandwidth in subcarrier spacings, with 95% intervals',
      columns: ['Curve', 'ACLR', 'Out of band', 'EVM', '99% bandwidth', ...effortColumns('symbols')],
      rows: curves.map((curve) => [
        curve.label,
        estimated(curve.aclrDb),
        estimated(curve.transmitter?.outOfBandDb, 'none'),
        estimated(curve.transmitter?.evmDb, 'none'),
        estimated(curve.bandwidth99),
        ...effortCells(curve),
      ]),
    },
    ...antennaTables(curves),
    ...limitTables(curves),
  ],
  notes: [
    ...maskNotes(curves),
    "Welch's estimate of the stream with its prefix, with a Hann window of four symbols. ACLR is from it, for the worse side, and needs a sampling rate that holds both neighbours.",
    "The EVM is after each subcarrier has been equalised; under a 3GPP preset it is the worse of the standard's two FFTs. Out-of-band power is taken symbol by symbol.",
  ],
  sheet: {
    columns: ['label', 'frequency', 'db', 'low', 'high'],
    rows: curves.flatMap(({ label, psd }) =>
      psd.frequency.map((frequency, i) => [label, frequency, psd.db[i], psd.low[i], psd.high[i]]),
    ),
  },
});
