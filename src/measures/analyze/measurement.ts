import type { OperatingPoint } from '../../blocks/amplifier/amplifier.ts';
import type { Link } from '../../blocks/link.ts';
import { amplifierStep, levelledStep } from '../../blocks/source/chain.ts';
import type { RecordedSource, RecordingFacts } from '../../blocks/source/index.ts';
import { SILENCE_DB } from '../../blocks/source/scan.ts';
import type { UniformValues } from '../../gpu/uniforms.ts';
import { refuse } from '../../options/errors.ts';
import { sum } from '../../theory/integers.ts';
import { powerDistributionOf } from '../drive.ts';
import type { Measurement, Part, Tally } from '../measure.ts';
import { CountedSamples } from './counted.ts';
import { cutsOf } from './cuts.ts';
import { sampleCount, sampleHistogram, symbolCount } from './jobs.ts';

/** Peaks lie between the samples once the signal takes more than this share of the sample rate. */
const WIDEST_SHARE = 1 / 3;
const NOTABLE_SILENCE = 0.05;

function warningsOf({ options }: RecordedSource, facts: RecordingFacts, counted: CountedSamples): string[] {
  const share = counted.spectrum(1).bandwidth99?.value ?? 0;
  const factor = Math.ceil(4 * share * options.oversampling);
  const percent = (value: number): string => `${(100 * value).toFixed(0)}%`;
  const findings = [
    ...facts.notes,
    share > WIDEST_SHARE &&
      `The signal takes ${percent(share)} of the sample rate, so peaks lie between the samples. Set "oversampling" (--oversampling) to ${factor}.`,
    facts.silentShare > NOTABLE_SILENCE &&
      options.gateDb === undefined &&
      `${percent(facts.silentShare)} of the recording lies over ${SILENCE_DB} dB under its strongest part. Silence lowers the mean, and so raises every ratio. Leave it out with "gateDb" (--gate-db), such as 20.`,
    Boolean(facts.fullScaleSamples) &&
      `${String(facts.fullScaleSamples)} samples are at full scale, so peaks may have been clipped.`,
    facts.oneDimensional &&
      'I and Q are all but the same signal, or one is absent. This may be audio or a real signal, and not IQ.',
  ];
  return findings.filter((finding) => finding !== false);
}

function refuseMethod({ settings }: Link, place: number): never {
  const { type, filterPasses } = settings.reduction[place];
  refuse(
    `/link.reduction[${place}]`,
    filterPasses
      ? `the filter of "${type}" needs subcarriers, and a recording has none. Set "filterPasses" (--filter-passes) to 0.`
      : `"${type}" needs subcarriers, and a recording has none. Use clip, a compander or custom.`,
  );
}

/** The powers of a pass's samples over their own mean, and the gain and the peak amplitude that go with that. */
function levelOf(tally: Tally): { powers: ReturnType<typeof powerDistributionOf>; gain: number; peak: number } {
  const counted = powerDistributionOf(sampleHistogram(tally));
  const mean = sum(counted.map(({ power, share }) => power * share));
  const powers = counted.map(({ power, share }) => ({ power: power / mean, share }));
  return { powers, gain: mean ** -0.5, peak: Math.sqrt(powers.at(-1)?.power ?? 1) };
}

/**
 * Measures a recording after its link's reduction methods and amplifier. Each of those needs the level of the whole signal
 * before it, which a pass of its own finds. `summarise` gets the tally of the samples, and with a symbol length that of the symbols.
 */
export function measureRecording<Outcome>(
  link: Link,
  source: RecordedSource,
  summarise: (samples: CountedSamples, symbols: Tally | undefined) => Outcome,
): Measurement<Outcome> {
  const laws = link.reductions.map(({ law }, i) => law ?? refuseMethod(link, i));
  const { stage, operatingPoint, backoff } = link.amplifier;
  const levelled = laws.length > 0 || stage ? [...laws, undefined].map(levelledStep) : [];
  const steps = [...levelled, ...(stage ? [amplifierStep(stage)] : [])];
  const pointOf = (tallies: readonly Tally[]): OperatingPoint | undefined =>
    backoff && tallies.length >= levelled.length
      ? operatingPoint?.(levelOf(tallies[levelled.length - 1]).powers, backoff)
      : undefined;
  const uniforms = (earlier: readonly Tally[]): UniformValues =>
    new Map([
      ...levelled.slice(0, earlier.length).flatMap(({ level }, i) => {
        const { gain, peak } = levelOf(earlier[i]);
        return [...level.set({ gain, peak })];
      }),
      ...(pointOf(earlier)?.uniforms ?? []),
    ]);

  const cuts = cutsOf(source);
  const { frames } = cuts;
  const count = sampleCount(source, steps, cuts, true);
  const { symbolLength, file } = source.options;
  const passes = levelled.map((_, i): Part => ({
    job: sampleCount(source, steps.slice(0, i), cuts, false).job,
    frames,
    uniforms,
    preliminary: true,
  }));
  return {
    unit: 'samples',
    parts: [
      ...passes,
      { job: count.job, frames, uniforms },
      ...(symbolLength ? [{ ...symbolCount(source, steps, symbolLength), uniforms }] : []),
    ],
    summarise(tallies) {
      const { facts } = source;
      const counted = new CountedSamples(count, cuts, tallies[passes.length]);
      const point = counted.tally.frames > 0 ? pointOf(tallies) : undefined;
      const warnings = facts ? warningsOf(source, facts, counted) : [];
      return {
        recording: facts && { file, sha256: facts.sha256, format: facts.format },
        amplifier: point && { inputBackoffDb: point.inputBackoffDb, outputBackoffDb: point.outputBackoffDb },
        ...(steps.length > 0 && {
          transmitter: { sideInformationBits: 0, rateLoss: 0, evmDb: counted.evmDb(), readings: {} },
        }),
        ...(warnings.length > 0 && { warnings }),
        ...summarise(counted, tallies.at(passes.length + 1)),
      };
    },
  };
}
