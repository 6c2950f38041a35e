import { linearised } from '../../blocks/amplifier/predistortion.ts';
import type { Link } from '../../blocks/link.ts';
import type { RecordedSource, RecordingFacts } from '../../blocks/source/index.ts';
import { SILENCE_DB } from '../../blocks/source/scan.ts';
import type { StreamStep } from '../../blocks/stream/stream-step.ts';
import type { Feed } from '../drive/feed.ts';
import { driveOf, withDriveFacts, type Drive } from '../drive/index.ts';
import type { Measurement, Part, Tally } from '../measure.ts';
import { countedEnvelope, type EnvelopeFacts } from '../spectrum/envelope.ts';
import type { CurveFacts } from '../view.ts';
import { CountedSamples } from './counted.ts';
import { cutsOf, type Cuts } from './cuts.ts';
import { recordedFeed, recordedPowers } from './feed.ts';
import { sampleCount, symbolCount, type SampleCount } from './jobs.ts';

/** Peaks lie between the samples once the signal takes more than this share of the sample rate. */
const WIDEST_SHARE = 1 / 3;
const NOTABLE_SILENCE = 0.05;

function warningsOf({ options }: RecordedSource, facts: RecordingFacts, counted: CountedSamples): string[] {
  const share = counted.occupiedShare();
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

/** What is counted of a recording at the end of its link, at one operating point. */
export interface RecordedLink {
  readonly feed: Feed;
  readonly cuts: Cuts;
  readonly steps: readonly StreamStep[];
  readonly count: SampleCount;
}

export function recordedLink(link: Link, source: RecordedSource): RecordedLink {
  const { frontEnd, amplifier, predistorter } = link;
  const cuts = cutsOf(source);
  const feed = recordedFeed(link, source, cuts);
  const steps = [
    ...feed.steps,
    ...frontEnd.map(({ scaling, step }) => scaling.around(step)),
    ...(amplifier ? [amplifier.scaling.around(linearised(amplifier, predistorter))] : []),
  ];
  return { feed, cuts, steps, count: sampleCount(source, steps, cuts, true) };
}

/** What every curve of a recording says of its file. */
export function fileFacts(source: RecordedSource, counted: CountedSamples): Pick<CurveFacts, 'recording' | 'warnings'> {
  const { facts, options } = source;
  const warnings = facts ? warningsOf(source, facts, counted) : [];
  return {
    recording: facts && { file: options.file, sha256: facts.sha256, format: facts.format },
    ...(warnings.length > 0 && { warnings }),
  };
}

/** The cubic metric and the efficiency at one of a drive's settings, once anything has been counted there. */
export function recordedEnvelope(
  counted: CountedSamples,
  drive: Drive,
  tallies: readonly Tally[],
  setting = 0,
): EnvelopeFacts {
  if (counted.tally.frames === 0) return {};
  const output = recordedPowers(counted.tally);
  return countedEnvelope(
    drive.inputPowers?.(tallies) ?? output,
    output,
    drive.amplifier?.(tallies, setting).outputBackoffDb,
  );
}

/**
 * Measures a recording after its link's reduction methods, front end and amplifier. `summarise` gets the tally of the samples,
 * and with a symbol length that of the symbols.
 */
export function measureRecording<Outcome>(
  link: Link,
  source: RecordedSource,
  summarise: (samples: CountedSamples, symbols: Tally | undefined) => Outcome,
): Measurement<Outcome> {
  const { feed, cuts, steps, count } = recordedLink(link, source);
  const drive = driveOf(link, feed);
  const { symbolLength } = source.options;
  const own = [
    { job: count.job, frames: cuts.frames },
    ...(symbolLength ? [symbolCount(source, steps, symbolLength)] : []),
  ];
  return {
    unit: 'samples',
    drives: true,
    parts: [...drive.parts, ...own.map((part): Part => ({ ...part, uniforms: (earlier) => drive.uniforms(earlier) }))],
    summarise(tallies) {
      const counted = new CountedSamples(count, cuts, tallies[drive.parts.length]);
      const transmitter = {
        ...{ sideInformationBits: 0, rateLoss: 0, evmDb: link.distorts ? counted.evmDb() : undefined, readings: {} },
        ...recordedEnvelope(counted, drive, tallies),
      };
      const outcome = {
        ...fileFacts(source, counted),
        transmitter,
        ...summarise(counted, tallies.at(drive.parts.length + 1)),
      };
      return counted.tally.frames > 0 ? withDriveFacts(outcome, drive, tallies) : outcome;
    },
  };
}
