import type { Span } from '../../src/gpu/executable.ts';
import { now } from '../../src/gpu/pace.ts';
import type { Runner } from '../../src/run/backend.ts';
import { sum } from '../../src/theory/integers.ts';

export interface DeviceModel {
  /** The time for which the device works on a batch. */
  readonly secondsFor: (frames: number) => number;
  /** When the host hears of a batch that ended at a time, both in seconds. */
  readonly heardAt: (endedAt: number) => number;
  readonly counters: (span: Span) => Float64Array;
}

export interface ModelRunner extends Runner {
  /** Each batch that was submitted, with the times at which the device began and ended it. */
  readonly log: { readonly span: Span; readonly from: number; readonly to: number }[];
}

export function sleep(seconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.ceil(1000 * seconds)));
}

/** A device that only takes time: it works off its queue in order. */
export function modelRunner({ secondsFor, heardAt, counters }: DeviceModel): ModelRunner {
  const log: ModelRunner['log'] = [];
  return {
    log,
    plan: {},
    queued: true,
    dispose: () => undefined,
    async run(span) {
      const from = Math.max(now(), log.at(-1)?.to ?? 0);
      const to = from + secondsFor(span.frames);
      log.push({ span, from, to });
      await sleep(heardAt(to) - now());
      return counters(span);
    },
  };
}

/** The share of a stretch of time in which the device worked. */
export function busyShare({ log }: ModelRunner, start: number, end: number): number {
  const worked = log.map(({ from, to }) => Math.max(0, Math.min(to, end) - Math.max(from, start)));
  return sum(worked) / (end - start);
}
