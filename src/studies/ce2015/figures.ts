import type { WrittenLink } from '../../blocks/slots.ts';
import type { Experiment } from '../../experiment/format.ts';
import type { MeasureType } from '../../measures/index.ts';
import type { PaperFigure } from '../study.ts';

const LINEAR = ['ofdm', 'sc-fdma'] as const;
export const CONSTANT = ['ce-ofdm', 'ce-sc-fdma'] as const;
export type Constant = (typeof CONSTANT)[number];
type Curves = NonNullable<Experiment['curves']>;

/** Table 3.1: 64 points of 16-QAM in 512 samples, after a prefix of 40. */
const grid = { subcarriers: 64, fftSize: 128, oversampling: 4, cyclicPrefix: 10 };
/** The thesis gives only the span, 9 µs. */
const multipath = { type: 'multipath', taps: 37, decay: 8, tapSpacing: 0.25 } as const;
const turbo = { type: 'turbo', frameBits: 1024, iterations: 5, scaling: 1 } as const;
const pragmatic = { type: '16qam', llr: 'pragmatic' } as const;

export function labelOf(type: string, rmsPhase?: number, unwrap = true): string {
  return [type.toUpperCase(), rmsPhase && `${rmsPhase} rad`, !unwrap && 'no unwrapping'].filter(Boolean).join(', ');
}

function linear(types: readonly (typeof LINEAR)[number][]): Curves {
  return types.map((type) => ({ label: labelOf(type), link: { waveform: { type, ...grid } } }));
}

function constant(type: Constant, deviations: readonly number[], { unwrap = true, oversampling = 4 } = {}): Curves {
  return deviations.map((rmsPhase) => ({
    label: labelOf(type, rmsPhase, unwrap),
    link: { waveform: { type, ...grid, oversampling, rmsPhase, unwrap } },
  }));
}

function figure<Type extends MeasureType>(
  name: string,
  title: string,
  curves: Curves,
  measure: Experiment<Type>['measure'],
  link: WrittenLink = {},
): PaperFigure<Type> {
  return { name, experiment: { title, link: { modulation: '16qam', ...link }, curves, measure } };
}

function ber(
  snrDb: string,
  frameErrors: number,
  maxFrames: number,
  minBer = 1e-5,
): Extract<Exclude<Experiment<'ber'>['measure'], string>, { type: 'ber' }> {
  const [first, step, last] = snrDb.split(':').map(Number);
  const steps = Array.from({ length: Math.round((last - first) / step) + 1 }, (_, i) =>
    Number((first + i * step).toFixed(2)),
  );
  return { type: 'ber', snrDb: steps, frameErrors, maxFrames, minBer, targetBer: [1e-4] };
}

function byWaveform<Value>(make: (type: Constant, index: number) => Value): Record<Constant, Value> {
  return { 'ce-ofdm': make('ce-ofdm', 0), 'ce-sc-fdma': make('ce-sc-fdma', 1) };
}

const envelopes = figure<'scope'>(
  'fig2.4',
  'Figs. 2.4 and 2.13: one symbol of OFDM and of SC-FDMA',
  linear(LINEAR),
  'scope',
);

const unsampled = { subcarriers: 64, fftSize: 512, oversampling: 1 };
export const peaks = figure<'ccdf'>(
  'papr',
  'Section 2.2.2: the PAPR of OFDM and SC-FDMA, 64 of 512 subcarriers',
  [
    { label: 'OFDM', link: { waveform: unsampled } },
    ...(['localized', 'distributed', 'interleaved'] as const).map((mapping) => ({
      label: mapping,
      link: {
        waveform: { type: 'sc-fdma', ...unsampled, mapping, ...(mapping === 'distributed' && { spacing: 3 }) },
      } as const,
    })),
  ],
  { type: 'ccdf', symbols: 1e6, probabilities: [0.5, 1e-3] },
);

const orders = (type: (typeof LINEAR)[number]): Curves =>
  (['qpsk', '64qam', '256qam'] as const).map((modulation) => ({
    label: `${labelOf(type)}, ${modulation.toUpperCase()}`,
    link: { modulation, waveform: { type, ...grid } },
  }));

export const linearAwgn = figure<'ber'>(
  'fig2.8',
  'Figs. 2.8 and 2.9: AWGN; 16-QAM unless named',
  [...linear(LINEAR), ...orders('ofdm')],
  ber('0:1:22', 1000, 1e5, 5e-5),
);
export const linearMultipath = figure<'ber'>(
  'fig2.10',
  'Figs. 2.10 to 2.12: multipath; 16-QAM unless named',
  [...linear(LINEAR), ...LINEAR.flatMap(orders)],
  ber('0:5:30', 2000, 1e5),
  { channel: multipath },
);

const circle = figure<'scope'>(
  'fig3.2',
  'Fig. 3.2: CE-OFDM on the unit circle',
  constant('ce-ofdm', [1.4142, 0.7071, 0.1414]),
  'scope',
);

export const constantPeaks = figure<'ccdf'>(
  'constant-papr',
  'Sections 3.2 and 3.3: the PAPR of the constant envelopes',
  CONSTANT.flatMap((type) => constant(type, [1])),
  { type: 'ccdf', symbols: 1e4, probabilities: [0.5] },
);

export const DEVIATIONS = [0.1414, 0.3, 0.5, 0.7071, 1, 1.1, 1.25, 1.5, 2];
export const awgn = byWaveform((type, i) =>
  figure<'ber'>(
    `fig3.${[4, 7][i]}`,
    `Figs. ${['3.4, 3.9', '3.7, 3.11'][i]} and 3.14: ${labelOf(type)} in AWGN`,
    [...linear([LINEAR[i]]), ...constant(type, DEVIATIONS)],
    ber('10:1:30', 500, 1e5, 4e-5),
  ),
);

export const floors = figure<'ber'>(
  'floors',
  'Errors without noise, from steps of phase above π',
  CONSTANT.flatMap((type) => constant(type, [1.75, 2, 2.1213, 2.5, 2.8284])),
  ber('200:1:200', 2000, 1e5),
);

function faded(name: string, title: string, channel: WrittenLink['channel']): PaperFigure<'ber'> {
  const curves = [...linear(LINEAR), ...CONSTANT.flatMap((type) => constant(type, [0.7071, 1, 1.5, 2]))];
  return figure<'ber'>(name, title, curves, ber('10:5:30', 1000, 5e4, 0), { channel });
}
export const fading = {
  multipath: faded('fig3.5', 'Figs. 3.5, 3.8 and 3.14: multipath', multipath),
  flat: faded('fig3.5-flat', 'Figs. 3.5, 3.8 and 3.14 with the flat fading of eq. 3.8', 'rayleigh'),
};

export const spectra = figure<'spectrum'>(
  'fig3.10',
  'Figs. 3.10, 3.12 and 3.13: spectra',
  [
    ...LINEAR.map((type) => ({
      label: labelOf(type),
      link: { waveform: { type, subcarriers: 128, oversampling: 16, cyclicPrefix: 10 } },
    })),
    ...CONSTANT.flatMap((type) => constant(type, [0.3, 0.7071, 1, 2, 2.8284], { oversampling: 16 })),
  ],
  { type: 'spectrum', symbols: 1e4 },
);

const bpsk = { modulation: 'bpsk', waveform: 'none' } as const;
export const iterations = figure<'ber'>(
  'fig4.7',
  'Fig. 4.7: turbo-coded BPSK after each iteration, K = 1024',
  [{ label: 'Turbo' }],
  { ...ber('0:0.2:1.6', 1000, 5e4), perIteration: true },
  { ...bpsk, code: turbo },
);
const sizes = figure<'ber'>(
  'fig4.8',
  'Fig. 4.8: the size of the interleaver',
  [128, 1024, 6144].map((frameBits) => ({ label: `K = ${frameBits}`, link: { code: { ...turbo, frameBits } } })),
  ber('0:0.25:3', 300, 1e4, 1e-4),
  bpsk,
);

const codedLink = { code: turbo, modulation: pragmatic };
export const codedLinear = figure<'ber'>(
  'coded-ofdm',
  'Turbo-coded OFDM with pragmatic 16-QAM',
  linear(['ofdm']),
  ber('2:0.2:3.6', 300, 2e4),
  codedLink,
);
export const coded = byWaveform((type, i) =>
  figure<'ber'>(
    `fig5.${4 + i}`,
    `Figs. 5.${4 + i} and 5.6: turbo-coded ${labelOf(type)}`,
    [
      ...constant(
        type,
        [
          [0.1414, 0.3, 0.5, 0.7071, 1],
          [0.1414, 0.5],
        ][i],
      ),
      ...constant(type, [[0.3, 0.5, 0.7071], [0.5]][i], { unwrap: false }),
    ],
    ber('8:0.5:22', 200, 1e4, 5e-5),
    codedLink,
  ),
);

const codedFading = (['rayleigh', multipath] as const).map((channel, i) =>
  figure<'ber'>(
    `coded-${['flat', 'multipath'][i]}`,
    `Beyond the thesis: turbo-coded constant envelopes in ${['flat fading', 'multipath'][i]}`,
    CONSTANT.flatMap((type) => [...constant(type, [0.7071], { unwrap: false }), ...constant(type, [0.7071])]),
    ber('8:2:36', 300, 5e3, 5e-5),
    { code: turbo, interleaver: 'random', channel },
  ),
);

export const figures: PaperFigure[] = [
  ...[
    envelopes,
    peaks,
    linearAwgn,
    linearMultipath,
    circle,
    constantPeaks,
    ...Object.values(awgn),
    floors,
    ...Object.values(fading),
    spectra,
  ],
  ...[iterations, sizes, codedLinear, ...Object.values(coded), ...codedFading],
];
