import type { Backoff } from '../../blocks/amplifier/amplifier.ts';
import type { Link } from '../../blocks/link.ts';
import type { RecordedSource } from '../../blocks/source/index.ts';
import { joinedUniforms } from '../../gpu/uniforms.ts';
import { range } from '../../theory/integers.ts';
import type { SpectrumScope } from '../analyze/leakage.ts';
import { fileFacts, recordedEnvelope, recordedLink } from '../analyze/measurement.ts';
import { inSuccession, summarisedBy } from '../compose.ts';
import { simulatedFeed, type Feed } from '../drive/feed.ts';
import { driveOf, type Drive } from '../drive/index.ts';
import type { Measurement, Part, Tally } from '../measure.ts';
import type { Bounds } from '../spectrum/bands.ts';
import { measureSpectrum } from '../spectrum/simulated.ts';
import { measureTransmitter } from '../transmitter.ts';
import type { CurveFacts } from '../facts.ts';
import type { BackoffPoint } from './required.ts';

/** What is run at each back-off, and the figures from its tallies. */
export interface Trial extends Pick<Measurement<unknown>, 'parts' | 'unit'> {
  readonly feed: Feed;
  figures(own: readonly Tally[], drive: Drive, tallies: readonly Tally[], setting: number): Partial<BackoffPoint>;
  readonly facts?: Partial<CurveFacts>;
}

function simulatedTrial(link: Link, symbols: number, bounds: Bounds): Trial {
  const measurement = inSuccession(
    measureTransmitter(link),
    measureSpectrum(symbols, bounds, link),
    ({ evmDb }, spectrum) => ({
      evmDb,
      aclrDb: spectrum?.aclrDb,
      maskMarginDb: spectrum?.maskMarginDb,
      efficiency: spectrum?.transmitter?.efficiency,
    }),
  );
  return {
    feed: simulatedFeed(link),
    unit: 'symbols',
    parts: measurement.parts,
    figures: (own) => measurement.summarise(own),
  };
}

function recordedTrial(link: Link, source: RecordedSource, scope: SpectrumScope): Trial {
  const { feed, measurement } = recordedLink(link, source, scope);
  return {
    feed,
    unit: 'samples',
    parts: measurement.parts,
    figures(own, drive, tallies, setting) {
      const { counted, spectrum, evmDb } = measurement.summarise(own);
      const { aclrDb, maskMarginDb } = spectrum();
      return {
        aclrDb,
        evmDb,
        maskMarginDb,
        efficiency: recordedEnvelope(source, counted, drive, tallies, setting).efficiency,
      };
    },
    facts: fileFacts(source),
  };
}

/** A recording's trial takes the whole file in place of `symbols`. `sampleRate` is in the unit of the bounds. */
export function trialOf(link: Link, symbols: number, bounds: Bounds, sampleRate: number): Trial {
  return link.recorded
    ? recordedTrial(link, link.recorded, { bounds, sampleRate })
    : simulatedTrial(link, symbols, bounds);
}

/** A back-off that has been measured, and what a reader must know if the answer rests on it. */
export interface Tried {
  readonly point: BackoffPoint;
  readonly warnings: () => readonly string[];
}

/** What has been counted at one back-off. `tallies` are all that the drive needs. */
export interface AtBackoff {
  readonly own: readonly Tally[];
  readonly drive: Drive;
  readonly tallies: readonly Tally[];
  readonly setting: number;
}

/** Runs some parts at each of some back-offs. Parts with one job stand together, since each change of job has a cost. */
export function atBackoffs(
  link: Link,
  trial: Pick<Trial, 'feed' | 'unit' | 'parts'>,
  backoffs: readonly Backoff[],
): Measurement<AtBackoff[]> {
  const drive = driveOf(link, trial.feed, backoffs);
  const ownOf = (tallies: readonly Tally[], setting: number, count = trial.parts.length): Tally[] =>
    range(count).map((i) => tallies[drive.parts.length + i * backoffs.length + setting]);
  const atEach = (part: Part, position: number): Part[] =>
    backoffs.map((_, setting) => ({
      ...part,
      // The equaliser must be the same in every shard, and the figures are shared out.
      preliminary: part.name === 'response',
      uniforms: (earlier) =>
        joinedUniforms(drive.uniforms(earlier, setting), part.uniforms?.(ownOf(earlier, setting, position))),
    }));
  return {
    unit: trial.unit,
    drives: true,
    parts: [...drive.parts, ...trial.parts.flatMap(atEach)],
    summarise: (tallies) => backoffs.map((_, setting) => ({ own: ownOf(tallies, setting), drive, tallies, setting })),
  };
}

/** A trial's figures at each of some back-offs, as far as it has run. */
export function tryBackoffs(link: Link, trial: Trial, backoffs: readonly Backoff[]): Measurement<Tried[]> {
  const measurement = atBackoffs(link, trial, backoffs);
  return summarisedBy(measurement, (all) =>
    measurement.summarise(all).flatMap(({ own, drive, tallies, setting }) => {
      const { aclrDb, ...figures } = trial.figures(own, drive, tallies, setting);
      if (!aclrDb || !drive.amplifier) return [];
      const point = { ...drive.amplifier(tallies, setting), aclrDb, ...figures };
      return { point, warnings: () => drive.warnings(tallies, setting) };
    }),
  );
}
