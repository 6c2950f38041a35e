import { estimated } from '../../presentation/numbers.ts';
import { type View, effortCells, effortColumns } from '../view.ts';
import type { SpectrumOutcome } from './index.ts';

export const spectrumView: View<SpectrumOutcome> = ({ curves }) => ({
  figures: [
    {
      title: 'Power spectral density',
      x: { title: 'Frequency (subcarrier spacings)' },
      y: { title: 'Density (dB)' },
      series: curves.map(({ label, psd }, curve) => ({ label, curve, x: psd.frequency, y: psd.db, band: psd })),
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
  ],
  notes: [
    "Welch's estimate of the stream with its prefix, with a Hann window of four symbols. ACLR is from it, for the worse side, and needs a sampling rate that holds both neighbours.",
    'Out-of-band power and EVM are taken symbol by symbol, so they leave out the jumps between symbols.',
  ],
  sheet: {
    columns: ['label', 'frequency', 'db', 'low', 'high'],
    rows: curves.flatMap(({ label, psd }) =>
      psd.frequency.map((frequency, i) => [label, frequency, psd.db[i], psd.low[i], psd.high[i]]),
    ),
  },
});
