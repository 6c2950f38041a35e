// usage: npm run bench:gpu [-- PATTERN [SECONDS]], where the pattern picks jobs by name. It prints a report in Markdown.
import { version } from '../../package.json';
import { compact } from '../../src/presentation/numbers.ts';
import { kernelShares, wholePercent } from '../../src/report/kernels.ts';
import { selectBackend } from '../../src/run/select.ts';
import { selfTest } from '../../src/run/self-test.ts';
import { JOBS } from './jobs.ts';
import { measure, measureAnalysis, type Measured } from './measure.ts';
import { peerLaps, type PeerLap } from './peers.ts';

const ANALYSIS = 'analyze 1 GiB';
/** Each contestant estimates the level at 1e-3 from its own symbols, of which the slowest have about 20,000. */
const SAME_LEVEL_DB = 0.3;
/** The search's peer decides the words at the threshold in f32. */
const SAME_COUNT = 1e-3;

function rowOf(name: string, measured: Measured, peer?: PeerLap, instructions?: number): string {
  const { rate, unit, setupSeconds, busyShare, kernels = [] } = measured;
  const cells = [
    name,
    `${compact(rate)} ${unit}/s`,
    peer ? `${(rate / peer.rate).toFixed(1)}× ${peer.peer}` : '',
    instructions ? (rate * instructions * 1e-12).toPrecision(3) : '',
    `${setupSeconds.toFixed(1)} s`,
    busyShare === undefined ? '' : wholePercent(busyShare),
    kernelShares(kernels),
  ];
  return `| ${cells.join(' | ')} |`;
}

function agree({ levelDb = NaN, count }: Measured, peer: PeerLap): boolean {
  if (peer.levelDb !== undefined) return Math.abs(levelDb - peer.levelDb) <= SAME_LEVEL_DB;
  return count === undefined || peer.count === undefined || Math.abs(count - peer.count) <= SAME_COUNT * count;
}

function fail(message: string): void {
  console.log(`FAILED ${message}`);
  process.exitCode = 1;
}

// Set-up is that of a first run.
Object.assign(process.env, { MESA_SHADER_CACHE_DISABLE: 'true', __GL_SHADER_DISK_CACHE: '0' });
const [pattern, seconds] = [new RegExp(process.argv.at(2) ?? '', 'i'), Number(process.argv.at(3) ?? 1)];
const backend = await selectBackend({ backend: 'webgpu' });
const { adapter, notice } = backend.environment;
console.log(`Crestlab ${version} on ${adapter}, Node ${process.versions.node}, ${process.platform}. ${notice ?? ''}`);

let passes = 0;
for await (const { name, passed, detail } of selfTest(backend)) {
  if (passed) passes++;
  else fail(`${name}: ${detail}`);
}
console.log(`Self-test: ${passes} passed.`);

const jobs = JOBS.filter(({ name }) => pattern.test(name));
const peers = peerLaps(jobs);
console.log('\n| Job | Rate | Against | 10¹² instructions/s | Set-up | Busy | Kernels |');
console.log('| --- | --: | --: | --: | --: | --: | --- |');
for (const job of jobs) {
  try {
    const measured = await measure(job, job.toItsEnd ? Infinity : seconds, backend.timesKernels ?? false);
    const peer = peers.find(({ name }) => name === job.name);
    console.log(rowOf(job.name, measured, peer, job.instructions));
    if (peer && !agree(measured, peer))
      fail(
        `${job.name}: ${peer.peer} found ${peer.levelDb ?? peer.count}, and Crestlab ${measured.levelDb ?? measured.count}.`,
      );
  } catch (error) {
    fail(`${job.name}: ${String(error)}`);
  }
}
if (pattern.test(ANALYSIS)) console.log(rowOf(ANALYSIS, await measureAnalysis()));
