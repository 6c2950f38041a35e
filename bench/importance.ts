import { run } from '../src/run/run.ts';
import { NORMAL_QUANTILE } from '../src/theory/intervals.ts';
import { FFTW } from './ccdf.ts';
import { cPeer, forgetKernels, inUnitsOf, type Contest, type Contestant } from './contest.ts';

const PROBABILITY = 1e-6;
const MARGIN_DB = 0.02;
const SYMBOLS = 3e4;

/** The time to one level within the margin. The peer is not run that long: its rate and the symbols that it needs give its time. */
function contest(subcarriers: number): Contest {
  const link = { waveform: { subcarriers } };
  let needed = Infinity;
  const crestlab: Contestant = {
    name: 'Crestlab',
    async lap() {
      await forgetKernels();
      const measure = {
        method: 'importance',
        symbols: SYMBOLS,
        probabilities: [PROBABILITY, 3 * PROBABILITY, 0.5] as number[],
      } as const;
      const [{ levels, seconds, setupSeconds }] = (
        await run<'ccdf'>({ link, measure }, { backend: 'webgpu', plan: {} })
      ).curves;
      const [level, higher, median] = levels;
      if (Math.max(level.db - level.low, level.high - level.db) > MARGIN_DB)
        throw new Error(`${SYMBOLS} symbols do not give ±${MARGIN_DB} dB.`);
      const relativeError = (MARGIN_DB * Math.log(3)) / (level.db - higher.db);
      needed = (NORMAL_QUANTILE / relativeError) ** 2 / PROBABILITY;
      return { rate: 1 / (seconds + setupSeconds), check: median.db };
    },
  };
  const fftw = cPeer('C with FFTW, from its rate', 'ccdf', FFTW, [subcarriers, 4 * subcarriers, 2]);
  return {
    job: `The level at 1e-6 to ±0.02 dB, N = ${subcarriers}`,
    unit: 'levels',
    crestlab,
    peers: [inUnitsOf(() => needed, fftw)],
    agree: (a, b) => Math.abs(a - b) < 0.1,
  };
}

export const importanceContests = [contest(256), contest(1024)];
