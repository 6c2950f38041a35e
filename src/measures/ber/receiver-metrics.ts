import shader from '../../../shaders/measures/receiver-metrics.wgsl?raw';
import type { Frame } from '../../blocks/frame.ts';
import type { ReceiverMetric } from '../../blocks/round-trip.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { rowSums } from '../../gpu/graph/reductions.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl, type Externals } from '../../gpu/wgsl.ts';
import { sum } from '../../theory/integers.ts';
import { clusteredInterval, meanInterval } from '../../theory/intervals.ts';
import type { Estimated } from '../facts.ts';
import type { Tally } from '../measure.ts';
import { Sums } from '../sums.ts';

/** Each metric is present only for a link that has it. */
export type ReceiverMetrics = { readonly [Name in ReceiverMetric]?: Estimated };

interface MetricSums {
  readonly counters: number;
  /** `tallies` has `tallyOf`, and the COUNTERS of one tally. */
  readonly gpu: (metrics: readonly Values[], tallies: Externals, program: Program) => void;
  readonly twin: (metrics: readonly (readonly number[])[], frame: Frame, tally: Float64Array) => void;
  readonly read: (tally: Tally) => ReceiverMetrics;
}

/** For each metric, the sums over the frames of its mean, and of the square of that. */
export function metricSums(names: readonly ReceiverMetric[], firstCounter: number): MetricSums {
  const sums = new Sums(2 * names.length, 1, firstCounter);
  return {
    counters: sums.counters,
    gpu(metrics, tallies, program) {
      metrics.forEach((values, i) => {
        const module = wgsl(shader, {
          ...tallies,
          accumulateAt: sums.gpuAtOffset(program),
          totals: rowSums(program, values),
          ROWS: values.rows,
          LENGTH: values.length,
          QUANTITY: 2 * i,
        });
        program.each(names[i], module.get('visit'), 1, 1);
      });
    },
    twin(metrics, frame, tally) {
      metrics.forEach((values, i) => {
        const mean = sum(values) / values.length;
        [mean, mean ** 2].forEach((value, power) => sums.twin(tally, frame, 2 * i + power, value));
      });
    },
    read({ frames, counters }) {
      if (frames < 2) return {};
      const totals = sums.totals(counters);
      const estimates = names.map((name, i): [ReceiverMetric, Estimated] => {
        const [total, squares] = totals.slice(2 * i);
        const [value, scatter] = [total / frames, Math.max(0, squares - total ** 2 / frames)];
        const { low, high } =
          name === 'channelMse'
            ? meanInterval(value, scatter / (frames - 1), frames)
            : clusteredInterval({ events: total, trials: frames, groups: frames, scatter });
        return [name, { value, low: Math.max(0, low), high }];
      });
      return Object.fromEntries(estimates);
    },
  };
}
