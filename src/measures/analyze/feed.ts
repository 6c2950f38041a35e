import type { Link } from '../../blocks/link.ts';
import { levelledStep } from '../../blocks/source/chain.ts';
import type { RecordedSource } from '../../blocks/source/index.ts';
import { inSeries, type StreamStep } from '../../blocks/stream/stream-step.ts';
import { joinedUniforms } from '../../gpu/uniforms.ts';
import { refuse } from '../../options/errors.ts';
import type { Feed } from '../drive/feed.ts';
import { moment, powerDistributionOf, type PowerDistribution } from '../drive/powers.ts';
import { through } from '../drive/rows.ts';
import type { Part, Tally } from '../measure.ts';
import { CountedSamples } from './counted.ts';
import type { Cuts } from './cuts.ts';
import { recordedRows, sampleCount, sampleHistogram } from './jobs.ts';

/** A front end's band may differ from the recording's by this factor without a warning. */
const WIDTH_TOLERANCE = 1.15;

function refuseMethod({ settings }: Link, place: number): never {
  const { type, filterPasses } = settings.reduction[place];
  refuse(
    `/link.reduction[${place}]`,
    filterPasses
      ? `the filter of "${type}" needs subcarriers, and a recording has none. Set "filterPasses" (--filter-passes) to 0, or use the front end's "clip-and-filter".`
      : `"${type}" needs subcarriers, and a recording has none. Use clip, a compander, custom, or a block of the front end.`,
  );
}

export function recordedPowers(tally: Tally): PowerDistribution {
  return powerDistributionOf(sampleHistogram(tally).counters);
}

/** Says so where a block of the front end has taken its band from the link's waveform, and the recording has another. */
function widthWarning({ frontEnd, sampling, settings }: Link, occupied: number): string | undefined {
  const place = frontEnd.findIndex(
    ({ assumedWidth = occupied }) => Math.abs(Math.log(assumedWidth / occupied)) > Math.log(WIDTH_TOLERANCE),
  );
  if (place < 0 || occupied === 0) return undefined;
  const rate = sampling.hz ?? sampling.recording?.oversampling ?? 1;
  const [assumed, found] = [frontEnd[place].assumedWidth ?? 0, occupied].map((share) =>
    Number((share * rate).toPrecision(3)),
  );
  return `The front end's "${String(settings.frontEnd?.[place].type)}" takes the signal to be ${assumed} wide, as the link's waveform is, and the recording is ${found} wide. Set its "widthHz" (--width-hz).`;
}

/**
 * A recording after its link's reduction methods. Each of those needs the level of the whole signal before it, which a pass
 * of its own finds. `steps` are those methods, and the gain that gives the front end a mean power of 1.
 */
export function recordedFeed(
  link: Link,
  source: RecordedSource,
  cuts: Cuts,
): Feed & { readonly steps: readonly StreamStep[] } {
  const laws = link.reductions.map(({ law }, i) => law ?? refuseMethod(link, i));
  const checksWidth = link.frontEnd.some(({ assumedWidth }) => assumedWidth !== undefined);
  const needsLevel = laws.length > 0 || checksWidth || (link.distorts && source.options.oversampling > 1);
  const steps = needsLevel ? [...laws, undefined].map(levelledStep) : [];
  const { frames, samples } = cuts;
  const passAfter = (before: readonly StreamStep[], withSpectrum = false): Part => {
    const count = sampleCount(source, before, cuts, withSpectrum);
    const warn: Part['warn'] = (tally) => widthWarning(link, new CountedSamples(count, cuts, tally).occupiedShare());
    return { job: { ...count.job, samplesPerFrame: 0 }, frames, ...(withSpectrum && { warn }) };
  };
  // In learning, the amplifier's output goes through the predistorter once more.
  const memory = link.memory + (link.predistorter?.step.memory ?? 0);
  return {
    steps,
    parts: steps.map((_, i) => passAfter(steps.slice(0, i), i === 0 && checksWidth)),
    uniforms: (tallies) =>
      joinedUniforms(
        ...steps.slice(0, tallies.length).map(({ level }, i) => {
          const powers = recordedPowers(tallies[i]);
          const gain = moment(powers, 2) ** -0.5;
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
