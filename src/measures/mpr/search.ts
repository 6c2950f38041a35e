// The search for the highest power within some limits, in two passes. A short survey of all drives shows where the limits are
// reached, and the full count is spent on a few drives about there. Every drive sends the same data, so margins change smoothly.

import type { Backoff } from '../../blocks/amplifier/amplifier.ts';
import type { Link } from '../../blocks/link.ts';
import { toDb } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { interpolate } from '../../theory/interpolation.ts';
import { type BackoffPoint, leastMargin, marginsOf } from '../backoff/required.ts';
import { atBackoffs, type AtBackoff } from '../backoff/trial.ts';
import { remembered, dependingOn, summarisedBy } from '../compose.ts';
import { simulatedFeed } from '../drive/feed.ts';
import type { AmplifierFacts, Estimated, Efficiency } from '../facts.ts';
import type { Measurement } from '../measure.ts';
import type { Limits } from '../spectrum/limits.ts';
import type { Emissions, EmissionJob } from './job.ts';

/** The survey's input back-offs in dB. */
const SURVEY_DB = [-14, -9, -6, -4, -2, 0, 2, 4, 6, 8, 10, 13, 17, 24, 40];
const SURVEY_FRAMES = 2;
/** The full count reaches this far to each side of what the survey expects. With a single block that is less sure. */
const REACH_DB = { usual: 1, oneBlock: 2 };
/** A survey whose margin never rises much above 0 may miss it by chance. It then expects the answer this far under its best margin. */
const DOUBT_DB = 0.3;

/** From this back-off on, margins no longer depend on rare peaks, and a survey has them within this doubt. */
const LINEAR = { backoffDb: 13, doubtDb: 1 };
/** How far from a step in a limit the points on either side of it lie. */
const BESIDE_DB = 1e-3;

/** What has been counted at one drive. */
export interface Driven extends AmplifierFacts {
  readonly estimate: (figure: (emissions: Emissions) => number) => Estimated;
  readonly efficiency?: Efficiency;
  readonly warnings: () => readonly string[];
}

/** Both passes, each by rising back-off. */
export type Drives = Readonly<Record<'survey' | 'full', readonly Driven[]>>;

/** One reading of a signal, such as that for its allocation at one position. */
export interface Judge {
  readonly limits: Limits;
  readonly pointAt: (driven: Driven) => BackoffPoint;
  /** The output back-offs at which a limit steps. */
  readonly stepsDb?: readonly number[];
}

/**
 * The drives from the last one on that misses a limit where the amplifier is linear. Compression can hide an impairment, such as an IQ
 * image, but a handset must meet the limits at every power up to its highest.
 */
function fromLastLinearMiss(drives: readonly Driven[], { limits, pointAt }: Judge): readonly Driven[] {
  const misses = (driven: Driven): boolean =>
    driven.inputBackoffDb >= LINEAR.backoffDb && leastMargin(pointAt(driven), limits) < -LINEAR.doubtDb;
  return drives.slice(Math.max(0, drives.findLastIndex(misses)));
}

/** The input back-off from which on a survey meets the limits. */
function expectedBackoffDb(survey: readonly Driven[], judge: Judge): number {
  const drives = fromLastLinearMiss(survey, judge);
  const margins: number[] = [];
  for (const driven of drives) {
    margins.push(leastMargin(judge.pointAt(driven), judge.limits));
    if (margins[margins.length - 1] >= DOUBT_DB) break;
  }
  const backoffsDb = drives.map(({ inputBackoffDb }) => inputBackoffDb);
  const wanted = Math.min(0, Math.max(...margins) - DOUBT_DB);
  const after = margins.findIndex((margin) => margin >= wanted);
  if (after <= 0) return backoffsDb.at(0) ?? SURVEY_DB[0];
  return interpolate(margins.slice(after - 1, after + 1), backoffsDb.slice(after - 1), wanted);
}

export interface DriveSearch {
  readonly link: Link;
  readonly emissions: EmissionJob;
  /** At each drive of the full count. */
  readonly symbols: number;
  /** The drives of the full count: how many, or the user's own, which need no survey. */
  readonly drives: number | readonly number[];
  /** The readings whose answers the drives must span. */
  readonly judges: readonly Judge[];
}

export function searchDrives({ link, emissions, symbols, drives, judges }: DriveSearch): Measurement<Drives> {
  const [{ job }, feed] = [emissions, simulatedFeed(link)];
  const at = (backoffsDb: readonly number[], frames: number): Measurement<Driven[]> => {
    const backoffs = backoffsDb.map((db): Backoff => ({ end: 'input', db }));
    const measurement = atBackoffs(link, { feed, unit: 'symbols', parts: [{ job, frames }] }, backoffs);
    const drivenOf = ({ own: [tally], drive, tallies, setting }: AtBackoff): Driven[] => {
      const [estimate, efficiency] = [emissions.read(tally), emissions.efficiency(tally)];
      if (!estimate || !efficiency) return [];
      // The power is that of the very samples whose emissions count.
      const outputBackoffDb = -toDb(2 * efficiency.classA.value);
      return [
        {
          inputBackoffDb: backoffsDb[setting],
          outputBackoffDb,
          estimate,
          efficiency,
          warnings: () => drive.warnings(tallies, setting),
        },
      ];
    };
    return summarisedBy(measurement, (tallies) => measurement.summarise(tallies).flatMap(drivenOf));
  };
  const frames = Math.max(SURVEY_FRAMES, Math.ceil(symbols / job.samplesPerFrame));
  if (typeof drives !== 'number') {
    const given = at(
      [...new Set(drives)].sort((a, b) => a - b),
      frames,
    );
    return summarisedBy(
      given,
      remembered((tallies) => ({ survey: [], full: given.summarise(tallies) })),
    );
  }
  const aboutTheAnswers = (survey?: readonly Driven[]): Measurement<Driven[]> => {
    const expected = survey ? judges.map((judge) => expectedBackoffDb(survey, judge)) : [0];
    const reachDb = link.allocation?.blocks === 1 && judges.length === 1 ? REACH_DB.oneBlock : REACH_DB.usual;
    const [low, high] = [Math.min(...expected) - reachDb, Math.max(...expected) + reachDb];
    // Rounding keeps the drives the same on adapters whose surveys differ by f32's rounding.
    return at(
      range(drives).map((i) => Math.round(10 * (low + (i * (high - low)) / (drives - 1))) / 10),
      frames,
    );
  };
  return dependingOn(at(SURVEY_DB, SURVEY_FRAMES), aboutTheAnswers, (survey, full = []) => ({ survey, full }));
}

/** The same drives, and where the amplifier is linear one on either side of each step of a limit, so that no line is drawn across it. */
function withSteps(drives: readonly Driven[], stepsDb: readonly number[]): Driven[] {
  const movedTo = (driven: Driven, outputBackoffDb: number): Driven => ({
    ...driven,
    outputBackoffDb,
    inputBackoffDb: driven.inputBackoffDb + outputBackoffDb - driven.outputBackoffDb,
  });
  return drives.flatMap((driven, i) => {
    const next = drives.at(i + 1);
    if (!next || driven.inputBackoffDb < LINEAR.backoffDb) return driven;
    const crossed = stepsDb.filter(
      (db) => driven.outputBackoffDb < db - BESIDE_DB && db + BESIDE_DB < next.outputBackoffDb,
    );
    return [driven, ...crossed.flatMap((db) => [movedTo(driven, db - BESIDE_DB), movedTo(driven, db + BESIDE_DB)])];
  });
}

/** The points of one reading: those of the full count, and those of the survey beyond them as far as the answer lies. */
export function pointsOf({ survey, full }: Drives, { limits, pointAt, stepsDb = [] }: Judge): BackoffPoint[] {
  if (full.length === 0) return [];
  const [first, last] = [full[0].inputBackoffDb, full[full.length - 1].inputBackoffDb];
  const harder = survey.filter(({ inputBackoffDb }) => inputBackoffDb < first);
  const drives = withSteps(
    [...harder, ...full, ...survey.filter(({ inputBackoffDb }) => inputBackoffDb > last)],
    stepsDb,
  );
  const [start, end] = [drives.indexOf(full[0]), drives.indexOf(full[full.length - 1]) + 1];
  const points = drives.slice(start, end).map(pointAt);
  const passes = (point: BackoffPoint): boolean => leastMargin(point, limits) >= 0;
  for (const driven of drives.slice(0, start).reverse()) if (passes(points[0])) points.unshift(pointAt(driven));
  for (const driven of drives.slice(end)) if (!points.some(passes)) points.push(pointAt(driven));
  // A slight miss at a lower power may be chance, and does not lower the highest.
  const passing = points.findIndex(passes);
  const missedAgain = points.findIndex((point, i) => passing >= 0 && i > passing && !passes(point));
  return missedAgain < 0 ? points : points.slice(0, missedAgain);
}

/** The first point of a reading, at more than some input back-off, that misses a limit beyond doubt. */
export function missedBeyond(
  { survey, full }: Drives,
  { limits, pointAt }: Judge,
  inputBackoffDb: number,
): BackoffPoint | undefined {
  return [...full, ...survey]
    .filter((driven) => driven.inputBackoffDb > inputBackoffDb)
    .map(pointAt)
    .find((point) => Math.min(...marginsOf(point, limits, 'high')) < 0);
}
