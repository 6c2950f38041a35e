import { linearised } from '../../blocks/amplifier/predistortion.ts';
import type { Link } from '../../blocks/link.ts';
import { gainStep } from '../../blocks/source/chain.ts';
import { dutyOf, type RecordedSource } from '../../blocks/source/index.ts';
import { toDb } from '../../theory/complex.ts';
import { afterSetUp, inSuccession } from '../compose.ts';
import type { Feed } from '../drive/feed.ts';
import { driveOf, withDriveFacts, type Drive } from '../drive/index.ts';
import { strongestOf, type PowerDistribution } from '../drive/powers.ts';
import type { Measurement, Tally } from '../measure.ts';
import type { SpectrumOutcome } from '../spectrum/bands.ts';
import { countedCubicMetricDb, countedEnvelope } from '../spectrum/envelope.ts';
import type { EnvelopeFacts } from '../facts.ts';
import type { Estimated } from '../facts.ts';
import type { BurstFacts, CurveFacts } from '../facts.ts';
import { countedDistribution, CountedSamples } from './counted.ts';
import { cutsOf } from './cuts.ts';
import { recordedFeed, recordedPowers } from './feed.ts';
import { sampleCount, symbolCount, type SymbolStatistic } from './jobs.ts';
import { measureLeakage, type SpectrumScope } from './leakage.ts';
import { measureStandardEvm } from './standard-evm.ts';

/** What has been counted of a recording at the end of its link, at one operating point. */
export interface RecordedFigures {
  readonly counted: CountedSamples;
  /** The histogram of the recording's symbols, where they were asked for. */
  readonly symbols?: Tally;
  /** Absent where nothing changes the signal. */
  readonly evmDb?: Estimated;
  /** A white spectrum of the same power has the density `whiteDensity`. */
  readonly spectrum: (whiteDensity?: number) => SpectrumOutcome;
}

/** What a measure wants of a recording, beyond the histogram of its samples. */
export interface Wanted extends Partial<SpectrumScope> {
  /** The statistic of each symbol, which is counted if the source has a symbol length. */
  readonly symbols?: SymbolStatistic;
  /** The CCDF probabilities of the levels within bursts. */
  readonly probabilities?: readonly number[];
}

export function recordedLink(
  link: Link,
  source: RecordedSource,
  { bounds = {}, sampleRate = 1, symbols }: Wanted,
): { feed: Feed; measurement: Measurement<RecordedFigures> } {
  const { frontEnd, amplifier, predistorter } = link;
  const cuts = cutsOf(source);
  const feed = recordedFeed(link, source, cuts);
  const steps = [
    ...feed.steps,
    ...frontEnd.map(({ scaling, step }) => scaling.around(step)),
    ...(amplifier ? [amplifier.scaling.around(linearised(amplifier, predistorter))] : []),
    // The link has worked at a mean power of 1 within the bursts, and the whole recording is counted at one.
    ...(link.distorts && dutyOf(source) < 1 ? [gainStep(dutyOf(source) ** -0.5)] : []),
  ];
  const path = { source, steps, reference: feed.referenceStep };
  const count = sampleCount(path, cuts);
  const { symbolLength } = source.options;
  let measurement: Measurement<RecordedFigures> = {
    unit: 'samples',
    parts: [
      { job: count.job, frames: cuts.frames },
      ...(symbolLength && symbols ? [symbolCount(path, symbolLength, symbols)] : []),
    ],
    summarise(tallies) {
      const counted = new CountedSamples(count, cuts, tallies[0]);
      return {
        counted,
        symbols: tallies.at(1),
        evmDb: link.distorts ? counted.evmDb() : undefined,
        spectrum: (whiteDensity) => counted.spectrum(sampleRate, bounds, whiteDensity),
      };
    },
  };
  const leakage = measureLeakage(path, { bounds, sampleRate }, cuts.segment);
  if (leakage)
    measurement = inSuccession(measurement, leakage, (figures, finer = {}) => ({
      ...figures,
      spectrum: (whiteDensity) => ({ ...figures.spectrum(whiteDensity), ...finer }),
    }));
  if (link.distorts && link.standard?.evm)
    measurement = inSuccession(measurement, measureStandardEvm(path), (figures, evmDb) => ({ ...figures, evmDb }));
  return { feed, measurement };
}

/** What every curve of a recording says of its file. */
export function fileFacts({ facts, options }: RecordedSource): Pick<CurveFacts, 'recording' | 'warnings'> {
  if (!facts) return {};
  const warnings = [
    ...facts.notes,
    Boolean(facts.fullScaleSamples) &&
      `${String(facts.fullScaleSamples)} samples are at full scale, so peaks may have been clipped.`,
    facts.oneDimensional &&
      'I and Q are all but the same signal, or one is absent. This may be audio or a real signal, and not IQ.',
  ].filter((finding) => finding !== false);
  return {
    recording: { file: options.file, sha256: facts.sha256, format: facts.format },
    ...(warnings.length > 0 && { warnings }),
  };
}

function withinBursts({ facts }: RecordedSource, powers: PowerDistribution): PowerDistribution {
  return facts?.meanPowerInBursts ? strongestOf(powers, 1 - facts.silentShare) : powers;
}

/** The cubic metric, and the efficiency within any bursts, at one of a drive's settings, once anything has been counted there. */
export function recordedEnvelope(
  source: RecordedSource,
  counted: CountedSamples,
  drive: Drive,
  tallies: readonly Tally[],
  setting = 0,
): EnvelopeFacts {
  if (counted.tally.frames === 0) return {};
  const output = recordedPowers(counted.tally);
  return countedEnvelope(
    drive.inputPowers?.(tallies) ?? output,
    withinBursts(source, output),
    drive.amplifier?.(tallies, setting).outputBackoffDb,
  );
}

/** Silence adds nothing to the upper tail of the histogram, so a level within the bursts is that of the whole at a lower probability. */
function burstFacts(
  source: RecordedSource,
  counted: CountedSamples,
  probabilities: readonly number[],
): BurstFacts | undefined {
  const { meanPowerInBursts, silentShare = 0 } = source.facts ?? {};
  if (!meanPowerInBursts || counted.tally.frames === 0) return undefined;
  const share = 1 - silentShare;
  const overBursts = (db: number | undefined): number | undefined =>
    db === undefined ? db : db + toDb(dutyOf(source));
  const { levels, largestDb } = countedDistribution(
    counted.histogram,
    probabilities.map((p) => p * share),
  );
  return {
    share,
    meanPowerDb: toDb(meanPowerInBursts),
    peakToAverageDb: overBursts(largestDb),
    peakBetweenSamplesDb: overBursts(counted.peakBetweenSamplesDb()),
    cubicMetricDb: countedCubicMetricDb(withinBursts(source, recordedPowers(counted.tally))),
    levels: probabilities.flatMap((probability) => {
      const db = overBursts(levels.find((level) => level.probability === probability * share)?.db);
      return db === undefined ? [] : { probability, db };
    }),
  };
}

/** Measures a recording after its link's reduction methods, front end and amplifier. */
export function measureRecording<Outcome>(
  link: Link,
  source: RecordedSource,
  wanted: Wanted,
  summarise: (figures: RecordedFigures) => Outcome,
): Measurement<Outcome> {
  const { feed, measurement } = recordedLink(link, source, wanted);
  const drive = driveOf(link, feed);
  const driven = afterSetUp(drive, measurement, (figures, tallies) => {
    const { counted, evmDb } = figures;
    const outcome = {
      ...fileFacts(source),
      transmitter: {
        sideInformationBits: 0,
        rateLoss: 0,
        evmDb,
        readings: {},
        ...recordedEnvelope(source, counted, drive, tallies),
      },
      peakBetweenSamplesDb: counted.peakBetweenSamplesDb(),
      bursts: burstFacts(source, counted, wanted.probabilities ?? []),
      ...summarise(figures),
    };
    return counted.tally.frames > 0 ? withDriveFacts(outcome, drive, tallies) : outcome;
  });
  return { unit: 'samples', drives: true, parts: driven.parts, summarise: (tallies) => driven.summarise(tallies) };
}
