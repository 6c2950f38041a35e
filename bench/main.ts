// usage: npm run bench [-- PATTERN], where the pattern picks jobs by name.
import { cpus } from 'node:os';
import { compact } from '../src/presentation/numbers.ts';
import type { Backend } from '../src/run/backend.ts';
import { selectBackend } from '../src/run/select.ts';
import { browserContests, closeBrowsers } from './browsers.ts';
import { ccdfContests } from './ccdf.ts';
import { channelContests } from './channels.ts';
import { codingContests } from './coding.ts';
import type { Contest } from './contest.ts';
import { frontEndContests } from './front-end.ts';
import { importanceContests } from './importance.ts';
import { latencyContests } from './latency.ts';
import { recordingContests } from './recording.ts';
import { reductionContests } from './reduction.ts';
import { splittingContests } from './splitting.ts';
import { searchContests } from './search.ts';
import { uplinkContests } from './uplink.ts';

const ROUNDS = 5;

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** Contestants take turns, so that a change in the machine's load falls on all alike. */
async function hold(contest: Contest, backend: Backend): Promise<void> {
  const own: number[] = [];
  const others = contest.peers.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    const { rate, check } = await contest.crestlab.lap(backend);
    own.push(rate);
    for (const [index, peer] of contest.peers.entries()) {
      const lap = await peer.lap(backend);
      if (!contest.agree(check, lap.check))
        throw new Error(`${contest.job}: ${peer.name} found ${lap.check}, and Crestlab ${check}.`);
      others[index].push(lap.rate);
    }
  }
  if (contest.peers.length === 0) console.log(`| ${contest.job} | ${compact(median(own))} ${contest.unit}/s | | | |`);
  contest.peers.forEach(({ name }, index) => {
    const ratio = median(own.map((rate, round) => rate / others[index][round]));
    const cells = [
      contest.job,
      `${compact(median(own))} ${contest.unit}/s`,
      name,
      compact(median(others[index])),
      `${ratio.toFixed(ratio < 100 ? 2 : 0)}×`,
    ];
    console.log(`| ${cells.join(' | ')} |`);
  });
}

// Where a row counts set-up, it is that of a first run.
process.env.MESA_SHADER_CACHE_DISABLE = 'true';
const backend = await selectBackend({ backend: 'webgpu' });
const pattern = new RegExp(process.argv[2] ?? '', 'i');
console.log(
  `${backend.environment.adapter}; ${cpus().length} cores of ${cpus()[0].model}; medians of ${ROUNDS} rounds\n`,
);
console.log("| Job | Crestlab | Peer | Peer's rate | Ratio |\n| --- | --: | --- | --: | --: |");
for (const contest of [
  ...ccdfContests,
  ...codingContests,
  ...reductionContests,
  ...frontEndContests,
  ...channelContests,
  ...uplinkContests,
  ...searchContests,
  ...importanceContests,
  ...splittingContests,
  ...recordingContests,
  ...latencyContests,
  ...browserContests,
].filter(({ job }) => pattern.test(job)))
  await hold(contest, backend);
await closeBrowsers();
