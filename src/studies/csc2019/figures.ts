import type { WrittenLink } from '../../blocks/slots.ts';
import type { Experiment } from '../../experiment/format.ts';
import { range } from '../../theory/integers.ts';
import { paperCode } from '../fec2019/codes.ts';
import type { PaperFigure } from '../study.ts';

type Method = Extract<WrittenLink['reduction'], readonly unknown[]>[number];
type Compander = Extract<Method, { type: 'mu-law' }>;

/** Table 1, by constraint length. */
export const CODES: Readonly<Record<number, string>> = {
  3: '5 7 7 7',
  4: '13 15 15 17',
  5: '25 27 33 37',
  6: '53 67 71 75',
  7: '135 135 147 163',
};
const MUS = [1, 5, 10, 20, 50, 100, 255];
export const PEAK_RATIOS = [1, 1.2, 1.4, 2, 4];

const link: WrittenLink = {
  modulation: { type: 'qpsk', labelling: 'natural' },
  waveform: { type: 'ofdm', subcarriers: 128, oversampling: 4, order: 'fft', cyclicPrefix: 0.25 },
  mimo: { type: 'alamouti', receivers: 2 },
  channel: { type: 'rayleigh', fading: 'block' },
};
const CASE_1: Compander = { type: 'mu-law', mu: 10, peakRatio: 1.2 };
const CASE_2: Compander = { type: 'mu-law', mu: 255, peakRatio: 2 };

function ssCari(subblocks: number): Method {
  return { type: 'ss-cari', subblocks };
}

/** CSC is a code and two reduction methods, and nothing else. */
function csc(compander: Compander): WrittenLink {
  return { code: paperCode(CODES[4]), reduction: [ssCari(16), compander] };
}

const LINKS = {
  Reference: {},
  Code: { code: paperCode(CODES[4]) },
  'SS-CARI': { reduction: [ssCari(16)] },
  Companding: { reduction: [CASE_1] },
  'Case 1': csc(CASE_1),
  'Case 2': csc(CASE_2),
  'Case 1, A known': csc({ ...CASE_1, expander: 'known' }),
  'Case 1, no expander': csc({ ...CASE_1, expander: 'none' }),
  'm = 1': csc({ ...CASE_1, filterPasses: 1 }),
  'm = 2': csc({ ...CASE_1, filterPasses: 2 }),
  'm = 3': csc({ ...CASE_1, filterPasses: 3 }),
} satisfies Record<string, WrittenLink>;

function curves(...labels: (keyof typeof LINKS)[]): NonNullable<Experiment['curves']> {
  return labels.map((label) => ({ label, link: LINKS[label] }));
}

function peaks(name: string, title: string, shown: Experiment['curves'], symbols: number): PaperFigure<'ccdf'> {
  return {
    name,
    experiment: { title, link, curves: shown, measure: { type: 'ccdf', symbols, probabilities: [1e-3, 1e-4] } },
  };
}

function errors(name: string, title: string, shown: Experiment['curves']): PaperFigure<'ber'> {
  const counting = { snrDb: range(17), frameErrors: 2000, maxFrames: 2e5, minBer: 4e-4 };
  return { name, experiment: { title, link, curves: shown, measure: { type: 'ber', axis: 'esn0', ...counting } } };
}

function spectra(name: string, title: string, shown: Experiment['curves']): PaperFigure<'spectrum'> {
  return { name, experiment: { title, link, curves: shown, measure: { type: 'spectrum', symbols: 2e4 } } };
}

const coded = Object.entries(CODES).map(([length, generators]) => ({
  label: `V = ${length}`,
  link: { code: paperCode(generators) },
}));
const searched = [4, 8, 16].map((subblocks) => ({
  label: `M = ${subblocks}`,
  link: { reduction: [ssCari(subblocks)] },
}));
const filtered = curves('Reference', 'Case 1', 'm = 1', 'm = 2', 'm = 3');

export const fig5 = peaks('fig5', 'Fig. 5: rate-1/4 codes', [...curves('Reference'), ...coded], 1e6);
export const fig6 = peaks('fig6', 'Fig. 6: SS-CARI', [...curves('Reference'), ...searched], 2e5);
export const fig7: PaperFigure<'tradeoff'> = {
  name: 'fig7',
  experiment: {
    title: 'Fig. 7: companding alone',
    link: { ...link, reduction: [CASE_1] },
    sweep: { 'reduction.0.peakRatio': PEAK_RATIOS, 'reduction.0.mu': MUS },
    measure: { type: 'tradeoff', symbols: 1e5, axis: 'esn0', snrDb: 12, frameErrors: 2000, maxFrames: 1e5 },
  },
};
/** The place in Fig. 7's sweep of the curve with these settings. */
export function placeInFig7(peakRatio: number, mu: number): number {
  return PEAK_RATIOS.indexOf(peakRatio) * MUS.length + MUS.indexOf(mu);
}

export const fig8 = peaks('fig8', 'Fig. 8: CSC', curves('Reference', 'SS-CARI', 'Companding', 'Case 1', 'Case 2'), 1e6);
export const fig9 = errors(
  'fig9',
  'Fig. 9: CSC',
  curves('Reference', 'Code', 'Companding', 'Case 1', 'Case 2', 'Case 1, A known', 'Case 1, no expander'),
);
export const fig10 = spectra('fig10', 'Fig. 10: CSC', curves('Reference', 'Companding', 'Case 1', 'Case 2'));
export const fig11 = peaks('fig11', 'Fig. 11: CSC with filtering', filtered, 2e5);
export const fig12 = errors('fig12', 'Fig. 12: CSC with filtering', filtered);
export const fig13 = spectra('fig13', 'Fig. 13: CSC with filtering', filtered);

export const figures: readonly PaperFigure[] = [fig5, fig6, fig7, fig8, fig9, fig10, fig11, fig12, fig13];
