import type { Experiment } from '../../experiment/format.ts';
import type { PaperFigure } from '../study.ts';

const bpsk = (subcarriers: number): Experiment['link'] => ({ modulation: 'bpsk', waveform: { subcarriers } });

function everyWord(name: string, subcarriers: number, frequencyOffset: number): PaperFigure<'codebook'> {
  const title = `Every BPSK word of length ${subcarriers}, at ε = ${frequencyOffset}`;
  const measure = { type: 'codebook', list: true, frequencyOffset } as const;
  return { name, experiment: { title, link: bpsk(subcarriers), curves: [{ label: 'All words' }], measure } };
}

export const table1 = { 0.05: everyWord('table1-0.05', 4, 0.05), 0.1: everyWord('table1-0.1', 4, 0.1) };
export const ranking = { 0.05: everyWord('ranking-0.05', 16, 0.05), 0.1: everyWord('ranking-0.1', 16, 0.1) };

export const fig1: PaperFigure<'codebook'> = {
  name: 'fig1',
  experiment: {
    title: 'Fig. 1: code rate against the thresholds of PAR and PICR, N = 16, ε = 0.1',
    link: bpsk(16),
    curves: [{ label: 'BPSK' }],
    measure: { type: 'codebook', maxParDb: 4, maxPicrDb: -12, list: true, wantedRate: 0.5 },
  },
};

const codes: Pick<Experiment, 'link' | 'curves'> = {
  link: bpsk(16),
  curves: [
    { label: 'Uncoded' },
    { label: 'Repetition', link: { code: { type: 'repetition', unit: 'point', modified: true } } },
    { label: 'Golay', link: { code: { type: 'golay', allWords: true } } },
    { label: 'Golay repetition', link: { code: { type: 'golay-repetition', allWords: true } } },
    { label: 'Under 4 and −12 dB', link: { code: { type: 'codebook', maxParDb: 4, maxPicrDb: -12, allWords: true } } },
  ],
};
const exhaustive = { method: 'exhaustive', probabilities: [0.5, 0.1, 0.01] as number[] } as const;

export const fig2: PaperFigure<'ccdf'> = {
  name: 'fig2',
  experiment: { title: 'Fig. 2: CCDF of the PAR, N = 16', ...codes, measure: { type: 'ccdf', ...exhaustive } },
};

export const fig3: PaperFigure<'picr'> = {
  name: 'fig3',
  experiment: {
    title: 'Fig. 3: CCDF of the PICR, N = 16, ε = 0.1',
    ...codes,
    measure: { type: 'picr', ...exhaustive },
  },
};

export const figures = [...Object.values(table1), fig1, fig2, fig3];
