import type { Link } from '../../blocks/link.ts';
import type { RecordedSource } from '../../blocks/source/index.ts';
import { refuse } from '../../options/errors.ts';
import { choice, numbers, real, type Parsed } from '../../options/fields.ts';
import { range } from '../../theory/integers.ts';
import { CountedSamples } from '../analyze/counted.ts';
import { fileFacts, recordedEnvelope, recordedLink } from '../analyze/measurement.ts';
import { simulatedFeed, type Feed } from '../drive/feed.ts';
import { driveOf, type Drive } from '../drive/index.ts';
import type { Measurement, Part, Tally } from '../measure.ts';
import type { Bounds } from '../spectrum/bands.ts';
import { measureSpectrum } from '../spectrum/index.ts';
import { standardLimits, type Limits } from '../spectrum/limits.ts';
import { maskOf, maskOptions, type FrequencyAxis } from '../spectrum/mask.ts';
import { measureTransmitter } from '../transmitter.ts';
import type { CurveFacts } from '../view.ts';
import { requiredBy, type BackoffPoint, type RequiredBackoff } from './required.ts';

export interface BackoffOutcome {
  /** By rising back-off. */
  readonly backoffs: readonly BackoffPoint[];
  readonly limits: Limits;
  readonly required?: RequiredBackoff;
}

const USUAL = { maxEvmDb: -25, minAclrDb: 25 };
export const USUAL_BACKOFFS_DB = range(16);

export const searchOptions = {
  limits: choice('given', 'standard')
    .optional()
    .describe("The limits: those given here, or those of each link's preset for any that is not. By default the first"),
  maxEvmDb: real(-80, 0).optional().describe(`The limit on the EVM. By default ${USUAL.maxEvmDb}`),
  minAclrDb: real(0, 100).optional().describe(`The limit on the ACLR. By default ${USUAL.minAclrDb}`),
  ...maskOptions,
  backoffsDb: numbers(real(-20, 50), 128)
    .optional()
    .describe("The input back-offs to try, in place of the amplifier's own. By default 0 to 15"),
};
export type SearchOptions = Parsed<typeof searchOptions>;

/** The limits that the options give for a link, and their mask on an axis. */
export function limitsOf(
  options: SearchOptions,
  link: Link,
  axis: FrequencyAxis,
): { limits: Limits; mask: Bounds['mask'] } {
  const standard = options.limits === 'standard';
  const usual: Limits = standard
    ? (standardLimits(link) ??
      refuse(
        'limits',
        '"standard" takes the limits of a preset, and this link has none. Set link.preset, or give maxEvmDb and minAclrDb.',
      ))
    : USUAL;
  const { maxEvmDb = usual.maxEvmDb, minAclrDb = usual.minAclrDb } = options;
  if (maxEvmDb === undefined && link.standard?.evm)
    refuse(
      'limits',
      `${link.standard.evm.clause} has no EVM limit for "${link.settings.modulation.type}". Give maxEvmDb.`,
    );
  const own =
    !standard || (options.mask ?? options.maskDb ?? options.maskOffsets ?? options.maskOffsetsHz) !== undefined;
  const mask = maskOf(own ? options : { mask: link.standard?.mask?.name }, axis);
  return { limits: { maxEvmDb, minAclrDb, mask: mask?.name }, mask };
}

/** What is run at each back-off, and the figures from its tallies. */
export interface Trial extends Pick<Measurement<unknown>, 'parts' | 'unit'> {
  readonly feed: Feed;
  figures(own: readonly Tally[], drive: Drive, tallies: readonly Tally[], setting: number): Partial<BackoffPoint>;
  facts?(own: readonly Tally[]): Partial<CurveFacts>;
}

export function simulatedTrial(link: Link, symbols: number, bounds: Bounds): Trial {
  const [errors, leakage] = [measureTransmitter(link), measureSpectrum(symbols, bounds, link)];
  return {
    ...{ feed: simulatedFeed(link), unit: 'symbols', parts: [...errors.parts, ...leakage.parts] },
    figures(own) {
      const { aclrDb, maskMarginDb, transmitter } = leakage.summarise(own.slice(-1));
      return {
        aclrDb,
        evmDb: errors.summarise(own.slice(0, -1)).evmDb,
        maskMarginDb,
        efficiency: transmitter?.efficiency,
      };
    },
  };
}

/** `sampleRate` is in the unit of the bounds. */
export function recordedTrial(link: Link, source: RecordedSource, bounds: Bounds, sampleRate: number): Trial {
  const { feed, cuts, count } = recordedLink(link, source);
  return {
    ...{ feed, unit: 'samples', parts: [{ job: count.job, frames: cuts.frames }] },
    figures([tally], drive, tallies, setting) {
      const counted = new CountedSamples(count, cuts, tally);
      const { aclrDb, maskMarginDb } = counted.spectrum(sampleRate, bounds);
      return {
        aclrDb,
        evmDb: counted.evmDb(),
        maskMarginDb,
        efficiency: recordedEnvelope(counted, drive, tallies, setting).efficiency,
      };
    },
    facts: ([tally]) => fileFacts(source, new CountedSamples(count, cuts, tally)),
  };
}

/** Runs a trial at each input back-off, and finds the least that meets the limits. */
export function searchBackoff(
  link: Link,
  trial: Trial,
  backoffsDb: readonly number[],
  limits: Limits,
): Measurement<BackoffOutcome> {
  const steps = [...new Set(backoffsDb)].sort((a, b) => a - b).map((db) => ({ end: 'input', db }) as const);
  const drive = driveOf(link, trial.feed, steps);
  const atEach = (part: Part): Part[] =>
    steps.map((_, setting) => ({
      ...part,
      preliminary: false,
      uniforms: (earlier) => drive.uniforms(earlier, setting),
    }));
  return {
    unit: trial.unit,
    drives: true,
    parts: [...drive.parts, ...trial.parts.flatMap(atEach)],
    summarise(tallies) {
      const ownOf = (setting: number): Tally[] =>
        trial.parts.map((_, i) => tallies[drive.parts.length + i * steps.length + setting]);
      const measured = steps.flatMap((_, setting) => {
        const { aclrDb, ...figures } = trial.figures(ownOf(setting), drive, tallies, setting);
        return aclrDb && drive.amplifier
          ? { setting, point: { ...drive.amplifier(tallies, setting), aclrDb, ...figures } }
          : [];
      });
      const backoffs = measured.map(({ point }) => point);
      const required = requiredBy(backoffs, limits);
      // Only the back-off that the answer rests on needs a warning.
      const nearest = measured.find(({ point }) => point.inputBackoffDb >= (required?.inputBackoffDb ?? -Infinity));
      const facts = trial.facts?.(ownOf(steps.length - 1));
      const warnings = [...(facts?.warnings ?? []), ...(nearest ? drive.warnings(tallies, nearest.setting) : [])];
      return { ...facts, backoffs, limits, required, ...(warnings.length > 0 && { warnings }) };
    },
  };
}
