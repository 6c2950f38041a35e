// A predistorter that cannot follow its amplifier spreads the spectrum. So wherever an ACLR is given, the same link is
// measured without it too, at the same output power.

import type { Link } from '../../blocks/link.ts';
import type { UniformValues } from '../../gpu/uniforms.ts';
import { unlessRefused } from '../../options/errors.ts';
import { uncounted } from '../compose.ts';
import type { Measurement, Part, Tally } from '../measure.ts';
import type { CurveFacts } from '../facts.ts';
import type { BackoffPoint } from './required.ts';
import { tryBackoffs, type Trial, type Tried } from './trial.ts';

/** Both links send the same data, so a smaller difference than their intervals is still real. */
const NOTABLE_DB = 0.2;

/** The ACLR that an outcome gives, and the output back-off that it is at. */
type Leakage = Partial<Pick<BackoffPoint, 'outputBackoffDb' | 'aclrDb'>>;

function atOwnBackoff(outcome: unknown): Leakage {
  const { amplifier, aclrDb } = outcome as Partial<CurveFacts> & Leakage;
  return { outputBackoffDb: amplifier?.outputBackoffDb, aclrDb };
}

/** Adds `aclrWithoutPredistortionDb` to the outcome of a link with a predistorter, and a warning if that is the better one. */
export function withPredistortionCheck<Outcome>(
  measurement: Measurement<Outcome>,
  link: Link,
  trialFor: (plain: Link) => Trial,
  leakageOf: (outcome: Outcome) => Leakage = atOwnBackoff,
): Measurement<Outcome> {
  if (!link.predistorter) return measurement;
  const plain = link.changed({ predistortion: 'none' });
  const trial = trialFor(plain);
  const at = (db: number): Measurement<Tried[]> => tryBackoffs(plain, trial, [{ end: 'output', db }]);
  const { length } = measurement.parts;

  // The back-off changes only the uniforms of the parts, and is known once the measurement itself has ended.
  const known = new WeakMap<Tally, Measurement<Tried[]> | undefined>();
  const baselineAfter = (tallies: readonly Tally[]): Measurement<Tried[]> | undefined => {
    if (!known.has(tallies[length - 1])) {
      const { outputBackoffDb, aclrDb } = leakageOf(measurement.summarise(tallies.slice(0, length)));
      known.set(tallies[length - 1], aclrDb && outputBackoffDb !== undefined ? at(outputBackoffDb) : undefined);
    }
    return known.get(tallies[length - 1]);
  };
  const parts = uncounted(at(1)).parts.map((part, i): Part => {
    // Without a predistorter, an amplifier may not reach the output power at all.
    const uniforms = (earlier: readonly Tally[]): UniformValues | undefined =>
      unlessRefused(() => baselineAfter(earlier)?.parts[i].uniforms?.(earlier.slice(length)));
    const holds = (earlier: readonly Tally[]): boolean => uniforms(earlier) === undefined;
    return { ...part, uniforms: (earlier) => uniforms(earlier) ?? new Map(), skip: { holds, holdsInShard: holds } };
  });
  return {
    ...measurement,
    parts: [...measurement.parts, ...parts],
    summarise(tallies) {
      const [outcome, own] = [measurement.summarise(tallies.slice(0, length)), tallies.slice(length)];
      const without = own.at(-1)?.frames ? baselineAfter(tallies)?.summarise(own).at(0)?.point : undefined;
      const { aclrDb } = leakageOf(outcome);
      if (!without || !aclrDb) return outcome;
      const { warnings = [] } = outcome as Partial<CurveFacts>;
      const warning = `Predistortion makes the ACLR worse: ${aclrDb.value.toFixed(1)} dB with it, and ${without.aclrDb.value.toFixed(1)} dB without, at an output back-off of ${without.outputBackoffDb.toFixed(1)} dB. Lower the peaks first, back off further, change its orders and taps, or remove it.`;
      const worse = without.aclrDb.value > aclrDb.value + NOTABLE_DB;
      return {
        ...outcome,
        aclrWithoutPredistortionDb: without.aclrDb,
        ...(worse && { warnings: [...warnings, warning] }),
      };
    },
  };
}
