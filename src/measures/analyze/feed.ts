import { MemoryPolynomial } from '../../blocks/amplifier/polynomial.ts';
import type { Link } from '../../blocks/link.ts';
import { levelledStep } from '../../blocks/source/chain.ts';
import { dutyOf, type RecordedSource } from '../../blocks/source/index.ts';
import { inSeries, type StreamStep } from '../../blocks/stream/stream-step.ts';
import { joinedUniforms } from '../../gpu/uniforms.ts';
import { refuse } from '../../options/errors.ts';
import type { Feed } from '../drive/feed.ts';
import { moment, powerDistributionOf, type PowerDistribution } from '../drive/powers.ts';
import { through } from '../drive/rows.ts';
import type { Part, Tally } from '../measure.ts';
import { advancingTaps, INTERPOLATOR_REACH } from '../regression/delay.ts';
import type { Cuts } from './cuts.ts';
import { levelJob, sampleHistogram } from './jobs.ts';
import { recordedRows } from './signals.ts';

function refuseMethod({ settings }: Link, position: number): never {
  const { type, filterPasses } = settings.reduction[position];
  refuse(
    `/link.reduction[${position}]`,
    filterPasses
      ? `the filter of "${type}" needs subcarriers, and a recording has none. Set "filterPasses" (--filter-passes) to 0, or use the front end's "clip-and-filter".`
      : `"${type}" needs subcarriers, and a recording has none. Use clip, a compander, custom, or a block of the front end.`,
  );
}

export function recordedPowers(tally: Tally): PowerDistribution {
  return powerDistributionOf(sampleHistogram(tally).counters);
}

/**
 * A recording after its link's reduction methods. Each of those needs the level of the whole signal before it, which a pass
 * of its own finds. `steps` are those methods, and the gain that gives the front end a mean power of 1. Levels and
 * back-offs are against the power within bursts. `referenceStep` follows the fraction of a sample in an amplifier's delay.
 */
export function recordedFeed(
  link: Link,
  source: RecordedSource,
  cuts: Cuts,
): Feed & { readonly steps: readonly StreamStep[]; readonly referenceStep?: StreamStep } {
  const laws = link.reductions.map(({ law }, i) => law ?? refuseMethod(link, i));
  const duty = dutyOf(source);
  const needsLevel = laws.length > 0 || (link.distorts && (source.options.oversampling > 1 || duty < 1));
  const steps = needsLevel ? [...laws, undefined].map(levelledStep) : [];
  const { frames, samples } = cuts;
  const passAfter = (before: readonly StreamStep[]): Part => ({ job: levelJob(source, before, cuts), frames });
  const delaying =
    (link.amplifier?.taps ?? 1) > 1
      ? new MemoryPolynomial({ orders: 1, taps: 2 * INTERPOLATOR_REACH + 1 }, INTERPOLATOR_REACH)
      : undefined;
  // In learning, the amplifier's output goes through the predistorter once more.
  const memory = link.memory + (link.predistorter?.step.memory ?? 0) + (delaying ? INTERPOLATOR_REACH : 0);
  return {
    steps,
    parts: steps.map((_, i) => passAfter(steps.slice(0, i))),
    referenceStep: delaying,
    reference:
      delaying &&
      ((fraction) =>
        delaying.set(
          advancingTaps(-fraction).map((re) => ({ re, im: 0 })),
          1,
          INTERPOLATOR_REACH,
        )),
    uniforms: (tallies) =>
      joinedUniforms(
        ...steps.slice(0, tallies.length).map(({ level }, i) => {
          const powers = recordedPowers(tallies[i]);
          const gain = Math.sqrt(duty / moment(powers, 2));
          return level.set({ gain, peak: gain * Math.sqrt(powers.at(-1)?.power ?? 1) });
        }),
      ),
    rows: through(recordedRows(source, cuts, memory), inSeries(steps)),
    passFor: () => ({ frames, samples }),
    histogram: () => ({
      ...passAfter([...steps, ...link.frontEnd.map(({ scaling, step }) => scaling.around(step))]),
      powers: recordedPowers,
    }),
  };
}
