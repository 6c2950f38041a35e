import type { Backoff, PowerDistribution, OperatingPoint } from '../blocks/amplifier/amplifier.ts';
import type { Link } from '../blocks/link.ts';
import { fromDb } from '../theory/complex.ts';
import { range, sum } from '../theory/integers.ts';
import { binDb, BINS } from './ccdf/histogram.ts';
import { sampleJob } from './ccdf/jobs.ts';
import { framesFor, type Measurement, type Part, type Tally } from './measure.ts';

/** Enough for a back-off to a hundredth of a dB. */
const SUBCARRIERS_WANTED = 2 ** 19;

export function powerDistributionOf({ counters }: Tally): PowerDistribution {
  const total = sum(counters);
  const counts = range(BINS).map((bin) =>
    sum(range(counters.length / BINS).map((group) => counters[group * BINS + bin])),
  );
  return counts.flatMap((count, bin) => (count > 0 ? { power: fromDb(binDb(bin)), share: count / total } : []));
}

/** The operating point of a link's amplifier depends on the signal that reaches it, which a first short part counts. */
export function driveOf(
  link: Link,
): { part: Part; pointAt: (tally: Tally, backoff?: Backoff) => OperatingPoint } | undefined {
  const { operatingPoint, backoff: own } = link.amplifier;
  if (!operatingPoint || !own) return undefined;
  const job = { ...sampleJob({ ...link, ...link.unamplified }, false), samplesPerFrame: 0 };
  const inputPowerSets = new WeakMap<Tally, { inputPowers: PowerDistribution; own?: OperatingPoint }>();
  return {
    part: { job, frames: framesFor(link, SUBCARRIERS_WANTED), preliminary: true },
    pointAt(tally, backoff) {
      const known = inputPowerSets.get(tally) ?? { inputPowers: powerDistributionOf(tally) };
      inputPowerSets.set(tally, known);
      return backoff
        ? operatingPoint(known.inputPowers, backoff)
        : (known.own ??= operatingPoint(known.inputPowers, own));
    },
  };
}

/** Puts that part first, and runs every other at the operating point that it gives. */
export function withDrive<Outcome>(measurement: Measurement<Outcome>, link: Link): Measurement<Outcome> {
  const drive = driveOf(link);
  if (!drive || measurement.drives) return measurement;
  const driven = measurement.parts.map((part): Part => ({
    ...part,
    uniforms: ([first]) => drive.pointAt(first).uniforms,
  }));
  return {
    ...measurement,
    parts: [drive.part, ...driven],
    summarise([first, ...rest]) {
      const point = first.frames === drive.part.frames ? drive.pointAt(first) : undefined;
      const amplifier = point && { inputBackoffDb: point.inputBackoffDb, outputBackoffDb: point.outputBackoffDb };
      return { amplifier, ...measurement.summarise(rest) };
    },
  };
}
