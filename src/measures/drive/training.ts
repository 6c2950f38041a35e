import type { Backoff, PowerAmplifier } from '../../blocks/amplifier/amplifier.ts';
import { linearised, type Predistorter } from '../../blocks/amplifier/predistortion.ts';
import { joinedUniforms } from '../../gpu/uniforms.ts';
import { add, fromDb, ZERO, type Signal } from '../../theory/complex.ts';
import { clamp, range } from '../../theory/integers.ts';
import type { Part, Tally } from '../measure.ts';
import { regression, type Gram } from '../regression/job.ts';
import { NormalEquations } from '../regression/normal-equations.ts';
import type { Feed } from './feed.ts';
import { meanGainJob, meanGainOf } from './mean-gain.ts';
import { pointWith, refuseOutputBackoff, UNIT_GAIN, type OperatingPoint } from './operating-point.ts';
import { levelAt, type PowerDistribution } from './powers.ts';
import { through, type Rows } from './rows.ts';

// The operating point of an amplifier with memory or a predistorter, which no histogram gives. The predistorter's rounds of
// learning come first. Then the mean gain is measured: once for an input back-off, and for an output back-off at each step
// of the secant method.

const SECANT_STEPS = 8;
const MOST_STEP_DB = 6;
const TOLERANCE_DB = 0.02;
const GAIN_SAMPLES = 2 ** 20;
/** A pass of learning has the samples that make this many products of two terms, within bounds. */
const LEARNING = { products: 2 ** 26, leastSamples: 2 ** 16, mostSamples: 2 ** 20 };

export interface Training {
  /** The passes for one back-off, in order. */
  passesFor(backoff: Backoff): Pick<Part, 'job' | 'frames'>[];
  /** The operating point after some of `passesFor`, at which the next is to run. Refuses an output back-off that all have missed. */
  pointAfter(tallies: readonly Tally[], inputPowers: PowerDistribution, backoff: Backoff): OperatingPoint;
}

/** Indirect learning: the predistorter is fitted from the amplifier's output back to its input, and then put before it. */
function learning(
  driven: Rows,
  feed: Feed,
  amplifier: PowerAmplifier,
  { polynomial, step, rounds, firstGain }: Predistorter,
): { passes: Pick<Part, 'job' | 'frames'>[]; samples: number; after: (tallies: readonly Tally[]) => Signal } {
  const inputs = through(driven, step);
  const { job, gramOf } = regression(
    polynomial,
    {
      ...inputs,
      gpu(program) {
        const wanted = inputs.gpu(program);
        return { wanted, input: amplifier.step.gpu(wanted, program) };
      },
      twin: (frame) => inputs.twin(frame).map((wanted) => ({ wanted, input: amplifier.step.twin(wanted, frame) })),
    },
    'quick',
  );
  const { terms } = polynomial;
  const { frames, samples } = feed.passFor(
    clamp(LEARNING.products / terms.length ** 2, LEARNING.leastSamples, LEARNING.mostSamples),
  );
  const corrections = new WeakMap<Tally, Signal>();
  const correctionOf = (tally: Tally): Signal => {
    const solved = (sums: Gram): Signal => new NormalEquations(terms, sums).dampedCorrection(sums);
    const correction = corrections.get(tally) ?? solved(gramOf(tally));
    corrections.set(tally, correction);
    return correction;
  };
  const linear = terms.map((_, i) => (i === 0 ? { re: firstGain, im: 0 } : ZERO));
  return {
    samples,
    passes: range(rounds).map(() => ({ job, frames })),
    after: (tallies) =>
      tallies.map(correctionOf).reduce((weights, correction) => weights.map((w, i) => add(w, correction[i])), linear),
  };
}

/** The input back-off to try after some points, on the line through the last two. */
function nextDrive(points: readonly OperatingPoint[], wanted: number): number {
  const [last, before = last] = points.toReversed();
  const change = last.inputBackoffDb - before.inputBackoffDb;
  const slope = Math.abs(change) > 1e-3 ? (last.outputBackoffDb - before.outputBackoffDb) / change : 1;
  return (
    last.inputBackoffDb + clamp((wanted - last.outputBackoffDb) / clamp(slope, 0.02, 2), -MOST_STEP_DB, MOST_STEP_DB)
  );
}

/** `input` is what leaves the front end. */
export function trainingOf(input: Rows, feed: Feed, amplifier: PowerAmplifier, predistorter?: Predistorter): Training {
  const driven = through(input, amplifier.scaling.drive);
  const learned = predistorter && learning(driven, feed, amplifier, predistorter);
  const probe = {
    job: meanGainJob(driven, linearised(amplifier, predistorter)),
    frames: feed.passFor(GAIN_SAMPLES).frames,
  };
  const rounds = learned?.passes.length ?? 0;
  const probesFor = ({ end }: Backoff): number => (end === 'input' ? 1 : SECANT_STEPS);
  return {
    passesFor: (backoff) => [...(learned?.passes ?? []), ...range(probesFor(backoff)).map(() => probe)],
    pointAfter(tallies, inputPowers, backoff) {
      const points: OperatingPoint[] = [];
      const drive = (): number => (points.length > 0 ? nextDrive(points, backoff.db) : backoff.db);
      for (const tally of tallies.slice(rounds)) points.push(pointWith(amplifier, drive(), meanGainOf(tally)));
      const done = points.length === probesFor(backoff);
      const point = done ? points[points.length - 1] : pointWith(amplifier, drive(), UNIT_GAIN);
      if (done && backoff.end === 'output' && Math.abs(point.outputBackoffDb - backoff.db) > TOLERANCE_DB)
        refuseOutputBackoff(
          backoff.db,
          points.map(({ outputBackoffDb }) => outputBackoffDb),
        );
      if (!predistorter || !learned) return point;

      // The polynomials reach as far as the peaks that the learning meets, and never past saturation.
      const reach = Math.min(1, Math.sqrt(fromDb(-backoff.db) * levelAt(inputPowers, 1 / learned.samples)));
      const weights = learned.after(tallies.slice(0, rounds));
      return { ...point, uniforms: joinedUniforms(point.uniforms, predistorter.polynomial.set(weights, reach)) };
    },
  };
}
