import { run } from '../src/run/run.ts';
import { binomialInterval } from '../src/theory/intervals.ts';
import { FFTW } from './ccdf.ts';
import { cPeer, forgetKernels, inUnitsOf, type Contest, type Contestant } from './contest.ts';

const [PROBABILITY, PRECISION_DB, SUBCARRIERS] = [1e-8, 0.05, 256];
/** In the order of the peer's numbers for them. */
const METHODS = ['slm', 'pts'] as const;

/**
 * The symbols with which plain sampling has the probability to within a factor. These curves are so steep that a dozen events may do,
 * which is too few for the normal approximation, so the interval is Clopper and Pearson's.
 */
function symbolsFor(factor: number): number {
  let events = 1;
  while (binomialInterval(events, events / PROBABILITY).low * factor < PROBABILITY) events++;
  return events / PROBABILITY;
}

/** The time to one level within the precision. The peer is not run that long: its rate and the symbols that it needs give its time. */
function contest(method: (typeof METHODS)[number]): Contest {
  const link = { waveform: { subcarriers: SUBCARRIERS }, reduction: [method] };
  let [needed, seed] = [Infinity, 0];
  const crestlab: Contestant = {
    name: 'Crestlab',
    async lap() {
      await forgetKernels();
      const probabilities = [PROBABILITY, 10 * PROBABILITY, 0.5];
      const measure = { method: 'splitting', precisionDb: PRECISION_DB, probabilities } as const;
      const { curves } = await run<'ccdf'>({ seed: ++seed, link, measure }, { backend: 'webgpu' });
      const [{ levels, seconds, setupSeconds }] = curves;
      const [level, higher, median] = levels;
      needed = symbolsFor(10 ** (PRECISION_DB / (level.db - higher.db)));
      return { rate: 1 / (seconds + setupSeconds), check: median.db };
    },
  };
  const fftw = cPeer('C with FFTW, from its rate', 'methods', FFTW, [METHODS.indexOf(method), SUBCARRIERS]);
  return {
    job: `The level at 1e-8 to ±0.05 dB with ${method}, N = ${SUBCARRIERS}`,
    unit: 'levels',
    crestlab,
    peers: [inUnitsOf(() => needed, fftw)],
    agree: (a, b) => Math.abs(a - b) < 0.1,
  };
}

export const splittingContests = METHODS.map(contest);
