import { rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isResultOf, type Result } from '../../src/experiment/format.ts';
import { now } from '../../src/gpu/pace.ts';
import { totalSeconds, type KernelTime } from '../../src/gpu/profile.ts';
import { analyze, generate, recordingFiles, run, type Progress } from '../../src/index.ts';
import type { GpuJob } from './jobs.ts';

/** Batches grow to their full size for this share of a job's time before it is taken. */
const WARM_UP = 0.4;

export interface Measured {
  readonly rate: number;
  readonly unit: string;
  readonly setupSeconds: number;
  readonly busyShare?: number;
  readonly kernels?: readonly KernelTime[];
  /** Of a CCDF, at 1e-3. */
  readonly levelDb?: number;
  /** Of a search that came to its end. */
  readonly count?: number;
}

interface Reading {
  readonly at: number;
  readonly done: number;
  readonly busySeconds: number;
}

function readingOf(result: Result): Reading {
  const [{ samples, kernels = [] }] = result.curves;
  const done = isResultOf(result, 'ber') ? result.curves[0].points[0].bits : samples;
  return { at: now(), done, busySeconds: totalSeconds(kernels) };
}

/** Runs a job under its default plan for some seconds, as a user's program would. */
export async function measure({ experiment }: GpuJob, seconds: number, profileKernels: boolean): Promise<Measured> {
  const [began, stop] = [now(), new AbortController()];
  let runningFrom: number | undefined;
  const readings: Reading[] = [];
  const onProgress = (progress: Progress): void => {
    if (progress.phase !== 'running') return;
    runningFrom ??= now();
    const due = readings.length === 0 ? runningFrom + WARM_UP * seconds : readings[0].at + seconds;
    if (now() < due) return;
    const reading = readingOf(progress.result);
    // The passes that set a transmitter up count nothing.
    if (reading.done === 0) runningFrom = now();
    else if (readings.push(reading) === 2) stop.abort();
  };
  const result = await run(experiment, {
    backend: 'webgpu',
    plan: {},
    profileKernels,
    signal: stop.signal,
    onProgress,
  });
  const [{ unit, kernels, setupSeconds }] = result.curves;
  // A job that ended before its time counts whole.
  const [from, to] =
    readings.length === 2 ? readings : [{ at: began + setupSeconds, done: 0, busySeconds: 0 }, readingOf(result)];
  return {
    rate: (to.done - from.done) / (to.at - from.at),
    unit: isResultOf(result, 'ber') ? 'bits' : unit,
    setupSeconds,
    busyShare: kernels && Math.min(1, (to.busySeconds - from.busySeconds) / (to.at - from.at)),
    kernels,
    levelDb: isResultOf(result, 'ccdf') ? result.curves[0].levels.at(0)?.db : undefined,
    count: result.complete && isResultOf(result, 'codebook') ? result.curves[0].count : undefined,
  };
}

/** The whole of `analyze` on a cf32 file of 1 GiB that was just written, and so lies in the page cache. */
export async function measureAnalysis(): Promise<Measured> {
  const file = join(tmpdir(), `crestlab-bench-${process.pid}.cf32`);
  try {
    const { files } = await recordingFiles(file, await generate({}, { symbols: 2 ** 17 }));
    await writeFile(file, files[0].bytes());
    const began = now();
    const [{ samples, setupSeconds }] = (await analyze(file)).curves;
    return { rate: (8 * samples) / (now() - began), unit: 'bytes', setupSeconds };
  } finally {
    await rm(file, { force: true });
  }
}
