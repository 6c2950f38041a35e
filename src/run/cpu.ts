import type { Span } from '../gpu/executable.ts';
import { framesOf } from '../gpu/transfer.ts';
import type { Job } from '../measures/measure.ts';
import { batchCounters } from '../measures/verification.ts';
import type { Backend } from './backend.ts';

export function runTwin(
  job: Job,
  { seed, firstFrame, frames, cuts = [], parameter = 0, uniforms, transfers }: Span,
): Float64Array {
  const tally = new Float64Array(batchCounters(job));
  for (let frame = 0; frame < frames; frame++) {
    const own = tally.subarray(job.counters * cuts.filter((cut) => frame >= cut).length);
    job.twin(
      { seed, index: firstFrame + frame, uniforms, transfers: transfers && framesOf(transfers, frame, 1) },
      own,
      parameter,
    );
  }
  return tally;
}

/** Lets a Stop through between batches. A message is not throttled in a hidden tab, as a timer is. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** The float64 twins as a backend. */
export function cpuBackend(notice?: string): Backend {
  return {
    environment: { backend: 'cpu', adapter: 'CPU, float64', softwareAdapter: true, notice },
    checkUserCode: () =>
      Promise.resolve(['WGSL needs WebGPU, and this is the cpu backend. Use an adapter, or a built-in method.']),
    load: (job) =>
      Promise.resolve({
        plan: {},
        queued: false,
        async run(span) {
          await nextTask();
          return runTwin(job, {
            ...span,
            transfers: (await span.source?.(span.firstFrame, span.frames)) ?? span.transfers,
          });
        },
        dispose: () => undefined,
      }),
  };
}
