import type { Backoff, PowerAmplifier } from '../../blocks/amplifier/amplifier.ts';
import type { Link } from '../../blocks/link.ts';
import { joinedUniforms, type UniformValues } from '../../gpu/uniforms.ts';
import { scientific } from '../../presentation/numbers.ts';
import { fromDb, toDb } from '../../theory/complex.ts';
import { afterSetUp } from '../compose.ts';
import type { Measurement, Part, Tally } from '../measure.ts';
import type { Delay } from '../regression/delay.ts';
import { sumOfEstimates } from '../sums.ts';
import type { Estimated } from '../facts.ts';
import type { AmplifierFacts, CurveFacts } from '../facts.ts';
import { delayPass } from './delay.ts';
import { simulatedFeed, type Feed } from './feed.ts';
import { meanGainJob, meanGainOf, powerGainDb } from './mean-gain.ts';
import { memorylessPoint, type OperatingPoint } from './operating-point.ts';
import { shareAbove, type PowerDistribution } from './powers.ts';
import { through, type Rows } from './rows.ts';
import { trainingOf } from './training.ts';

// The gains in a link's front end, the operating point of its amplifier and the coefficients of its predistorter all depend on
// the signal. Short passes find them, each with the results of the passes before it.

const GAIN_SAMPLES = 2 ** 20;
/** A peak within two bins of the histogram is not past the end of a model. */
const PEAK_TOLERANCE_DB = 0.02;

/** Each function takes the tallies of `parts`, and `setting` is a position in the list of back-offs. */
export interface Drive {
  readonly parts: readonly Part[];
  readonly uniforms: (tallies: readonly Tally[], setting?: number) => UniformValues;
  /** Whether all the parts have run, which the functions below need. */
  isSet(tallies: readonly Tally[]): boolean;
  /** Each front-end block's change of mean power, before rescaling. */
  readonly powerChangesDb: (tallies: readonly Tally[]) => Estimated[];
  /** `inputPowers` and `amplifier` are absent without an amplifier. */
  inputPowers?(tallies: readonly Tally[]): PowerDistribution;
  amplifier?(tallies: readonly Tally[], setting?: number): AmplifierFacts;
  warnings(tallies: readonly Tally[], setting?: number): string[];
}

/** A pass for each block of the front end, after the feed's own passes. */
function frontEndDrive({ frontEnd }: Link, feed: Feed): Drive & { readonly output: Rows } {
  const inputs = frontEnd.reduce(
    (rows, { scaling, step }) => [...rows, through(rows[rows.length - 1], scaling.around(step))],
    [feed.rows],
  );
  const own = (tallies: readonly Tally[]): readonly Tally[] =>
    tallies.slice(feed.parts.length).slice(0, frontEnd.length);
  const uniforms = (tallies: readonly Tally[]): UniformValues =>
    joinedUniforms(
      feed.uniforms(tallies),
      ...own(tallies).map((tally, i) => {
        const gain = meanGainOf(tally);
        return frontEnd[i].scaling.set(1, frontEnd[i].linear ? { ...gain, linear: { re: 1, im: 0 } } : gain);
      }),
    );
  const passes = frontEnd.map(({ step }, i) => ({
    job: meanGainJob(inputs[i], step),
    frames: feed.passFor(GAIN_SAMPLES).frames,
  }));
  const parts = [...feed.parts, ...passes].map((part) => ({ ...part, uniforms, preliminary: true }));
  return {
    parts,
    uniforms,
    output: inputs[frontEnd.length],
    warnings: () => [],
    isSet: (tallies) => parts.every(({ frames }, i) => (tallies.at(i)?.frames ?? 0) >= frames),
    powerChangesDb: (tallies) => own(tallies).flatMap((tally) => powerGainDb(tally) ?? []),
  };
}

/** Warns where a link drives a measured amplifier past its data. */
function rangeWarnings(
  { measuredTo }: PowerAmplifier,
  inputPowers: PowerDistribution,
  inputBackoffDb: number,
): string[] {
  if (!measuredTo) return [];
  const share = shareAbove(inputPowers, measuredTo.power * fromDb(inputBackoffDb + PEAK_TOLERANCE_DB));
  const safeDb = toDb(inputPowers[inputPowers.length - 1].power / measuredTo.power);
  return share > 0
    ? [
        `At an input back-off of ${inputBackoffDb.toFixed(2)} dB, a share of ${scientific(Number(share.toPrecision(2)))} of the samples lies past ${measuredTo.name}, where the amplifier is taken to saturate. The peaks stay within it from ${(Math.ceil(10 * safeDb) / 10).toFixed(1)} dB on.`,
      ]
    : [];
}

/** The passes that set a link's transmitter up, at its amplifier's own back-off or at each of some others. */
export function driveOf(link: Link, feed = simulatedFeed(link), others?: readonly Backoff[]): Drive {
  const { amplifier, predistorter } = link;
  const before = frontEndDrive(link, feed);
  if (!amplifier) return before;

  const [backoffs, histogram] = [others ?? [amplifier.backoff], feed.histogram()];
  const delay = (amplifier.taps ?? 1) > 1 ? delayPass(before.output, feed, amplifier, before) : undefined;
  const shared: Part[] = [
    ...before.parts,
    { job: histogram.job, frames: histogram.frames, uniforms: before.uniforms, preliminary: true },
    ...(delay ? [delay.part] : []),
  ];
  const first = shared.length;
  const gainAt = predistorter ? undefined : amplifier.gain;
  const training = trainingOf(before.output, feed, amplifier, predistorter);
  // Passes with one job stand together, since each change of job has a cost.
  const passes = backoffs
    .flatMap((backoff, setting) =>
      (gainAt ? [] : training.passesFor(backoff)).map((pass, step) => ({ ...pass, setting, step })),
    )
    .toSorted((a, b) => a.step - b.step);

  const known = new WeakMap<Tally, { powers: PowerDistribution; points: OperatingPoint[]; delay?: Delay }>();
  const knownOf = (tallies: readonly Tally[]): NonNullable<ReturnType<typeof known.get>> => {
    const counted = tallies[before.parts.length];
    const found = known.get(counted) ?? { powers: histogram.powers(counted), points: [] };
    known.set(counted, found);
    return found;
  };
  const pointAt = (tallies: readonly Tally[], setting: number): OperatingPoint => {
    const { powers, points } = knownOf(tallies);
    if (gainAt) return (points[setting] ??= memorylessPoint(amplifier, gainAt, powers, backoffs[setting]));
    const own = tallies.slice(first).filter((_, i) => passes.at(i)?.setting === setting);
    return training.pointAfter(own, powers, backoffs[setting]);
  };
  const undelayed = (tallies: readonly Tally[]): UniformValues => {
    const { whole = 0, fraction = 0 } = (knownOf(tallies).delay ??= delay?.delayOf(tallies[first - 1])) ?? {};
    // A predistorter with memory takes the fraction out itself.
    return joinedUniforms(amplifier.uniforms?.(whole), feed.reference?.(predistorter?.step.memory ? 0 : fraction));
  };
  const uniforms = (tallies: readonly Tally[], setting = 0): UniformValues =>
    joinedUniforms(before.uniforms(tallies), undelayed(tallies), pointAt(tallies, setting).uniforms);
  const parts: Part[] = [
    ...shared,
    ...passes.map(({ job, frames, setting }): Part => ({
      job,
      frames,
      uniforms: (earlier) => uniforms(earlier, setting),
      preliminary: true,
    })),
  ];
  return {
    parts,
    uniforms,
    powerChangesDb: before.powerChangesDb,
    isSet: (tallies) => parts.every(({ frames }, i) => (tallies.at(i)?.frames ?? 0) >= frames),
    inputPowers: (tallies) => knownOf(tallies).powers,
    amplifier(tallies, setting = 0) {
      const { inputBackoffDb, outputBackoffDb } = pointAt(tallies, setting);
      const { saturationDbm } = amplifier;
      return {
        inputBackoffDb,
        outputBackoffDb,
        ...(saturationDbm !== undefined && { outputPowerDbm: saturationDbm - outputBackoffDb }),
      };
    },
    warnings: (tallies, setting = 0) =>
      rangeWarnings(amplifier, knownOf(tallies).powers, pointAt(tallies, setting).inputBackoffDb),
  };
}

/** An outcome with what the drive has found: the operating point, the front end's change of power, and any warnings. */
export function withDriveFacts<Outcome>(outcome: Outcome, drive: Drive, tallies: readonly Tally[]): Outcome {
  if (!drive.isSet(tallies)) return outcome;
  const { transmitter, warnings: own = [] } = outcome as Partial<CurveFacts>;
  const [changes, warnings] = [drive.powerChangesDb(tallies), [...own, ...drive.warnings(tallies)]];
  const powerChangeDb = sumOfEstimates([
    ...(transmitter?.powerChangeDb ? [transmitter.powerChangeDb] : []),
    ...changes,
  ]);
  return {
    amplifier: drive.amplifier?.(tallies),
    ...outcome,
    ...(transmitter && changes.length > 0 && { transmitter: { ...transmitter, powerChangeDb } }),
    ...(warnings.length > 0 && { warnings }),
  };
}

/** Puts the drive's parts first, and runs every other under what they find. */
export function withDrive<Outcome>(measurement: Measurement<Outcome>, drive: Drive): Measurement<Outcome> {
  if (drive.parts.length === 0) return measurement;
  return afterSetUp(drive, measurement, (outcome, found) => withDriveFacts(outcome, drive, found));
}
