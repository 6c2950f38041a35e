import type { Experiment, Result } from '../src/experiment/format.ts';
import { run } from '../src/run/run.ts';
import { sameMedian } from './ccdf.ts';
import type { Contest, Lap } from './contest.ts';
import { startFirefox, type Firefox } from './firefox.ts';

/** Symbols times subcarriers, for a second or two. */
const SIZE = 2e8;

let firefox: Promise<Firefox> | undefined;

function lapOf({ curves: [{ samples, seconds, levels }] }: Result<'ccdf'>): Lap {
  return { rate: samples / seconds, check: levels[0].db };
}

function inFirefox(subcarriers: number): Contest {
  const experiment: Experiment<'ccdf'> = {
    link: { waveform: { subcarriers } },
    measure: { type: 'ccdf', symbols: Math.round(SIZE / subcarriers), probabilities: [0.5] },
  };
  const body = "return crestlab.run(input, { backend: 'webgpu', plan: {} });";
  return {
    job: `In Firefox: CCDF, N = ${subcarriers}`,
    unit: 'symbols',
    crestlab: {
      name: 'Crestlab',
      lap: async () => lapOf((await (await (firefox ??= startFirefox())).evaluate(body, experiment)) as Result<'ccdf'>),
    },
    peers: [{ name: 'The command', lap: async () => lapOf(await run(experiment, { backend: 'webgpu', plan: {} })) }],
    agree: sameMedian,
  };
}

export const browserContests = [64, 256, 1024].map(inFirefox);

export async function closeBrowsers(): Promise<void> {
  await (await firefox)?.close();
}
