import type { Link } from '../../blocks/link.ts';
import { patternOf } from '../../blocks/receiver/training.ts';
import { dataShare } from '../../blocks/receiver/pilot-symbols.ts';
import { within } from '../../options/errors.ts';
import { choice, flag, integer, numbers, real, type Parsed } from '../../options/fields.ts';
import { prominence } from '../../options/prominence.ts';
import { toDb } from '../../theory/complex.ts';
import { clamp, range } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import { measureFamily, type Measurement } from '../measure.ts';
import { closedForm } from './closed-form.ts';
import { errorJob } from './job.ts';
import type { BerOutcome } from './outcome.ts';
import { searchParts, sweepParts } from './parts.ts';
import { berPoint, berTarget, blerTarget, type BerPoint, type Snr } from './points.ts';
import { SEARCH_POINTS } from './search.ts';
import { berView } from './view.ts';

const CLOSED_FORM_STEPS = 48;
export const USUAL_TARGET_BER = 1e-3;
const USUAL_MAX_FRAMES = 1e5;
/** With autoSnr, a point may by default run until it would have this many wrong bits at the lowest target. */
const ERRORS_AT_TARGET = 10;

export const berOptions = {
  axis: choice('ebn0', 'esn0').default('ebn0').describe('The SNR axis: Eb/N0, or Es/N0 on each subcarrier'),
  snrDb: numbers(real(-60, 200), 512)
    .default([0, 1, 2, 3, 4, 5, 6, 7, 8])
    .describe('The SNRs; 0:2:10 is 0, 2, …, 10')
    .register(prominence, { leading: true, applies: ({ autoSnr }) => autoSnr !== true }),
  autoSnr: flag()
    .optional()
    .describe('Find the SNR of each target by placing points from −12 to 60 dB, in place of snrDb')
    .register(prominence, { leading: true }),
  frameErrors: integer(1, 1e15).default(200).describe('A point stops once it has this many wrong frames'),
  maxFrames: integer(1, 1e15)
    .optional()
    .describe(
      'A point stops at this many frames in any case. By default 1e5, or with autoSnr more where the target needs that',
    ),
  minBer: real(0, 1)
    .default(0)
    .describe('After a point with a BER below this, higher SNRs are left out')
    .register(prominence, { applies: ({ autoSnr }) => autoSnr !== true }),
  targetBer: numbers(real(1e-15, 0.5), 64)
    .optional()
    .describe('BERs at which to give the SNR. By default 1e-3, unless targetBler is given')
    .register(prominence, { leading: true }),
  targetBler: numbers(real(1e-12, 0.9), 64)
    .optional()
    .describe('Block error rates at which to give the SNR, such as 0.1. A block is a frame of the code'),
  perIteration: flag()
    .default(false)
    .describe('With a turbo or LDPC code, also give the error rates after each iteration'),
};

/** Es over Eb. A codeword is charged for its own points, and for their share of the pilots, pilot symbols, signalling and reserved tones. */
function bitsPerSubcarrier(link: Link): number {
  const { code, modulation, layout, waveform, padding, power, antennas } = link;
  const { dataPoints, dataPower } = layout;
  const surplus = padding().some(Boolean) ? dataPoints * dataPower * (power().codewordShare - 1) : 0;
  const points = (dataShare(patternOf(link)) * dataPoints * antennas.layers) / antennas.slots;
  const bits = (points * modulation.constellation.bitsPerPoint * code.dataBits) / code.codedBits;
  return bits / ((waveform.grid?.subcarriers ?? dataPoints) + surplus);
}

export function measureBer(
  options: Omit<Parsed<typeof berOptions>, 'perIteration'> & { perIteration?: boolean; minBler?: number },
  link: Link,
): Measurement<BerOutcome> {
  const { axis, frameErrors, minBer, minBler, targetBler, autoSnr } = options;
  const { targetBer = targetBler ? [] : [USUAL_TARGET_BER] } = options;
  const [{ code }, { layers, multiplexed }] = [link, link.antennas];
  const rarest = Math.min(Math.min(...targetBer) * code.dataBits, ...(targetBler ?? []));
  const reaching = autoSnr ? Math.ceil(ERRORS_AT_TARGET / rarest) : 0;
  const { maxFrames = clamp(reaching, USUAL_MAX_FRAMES, 1e15) } = options;
  const iterations = options.perIteration ? code.iterations : undefined;
  const job = within('/link', () => errorJob(link, iterations));
  const framesPerTrial = job.samplesPerFrame;
  const bitsPerPointDb = toDb(bitsPerSubcarrier(link));
  const snrAt = (snrDb: number): Snr =>
    axis === 'ebn0'
      ? { snrDb, ebn0Db: snrDb, esn0Db: snrDb + bitsPerPointDb }
      : { snrDb, ebn0Db: snrDb - bitsPerPointDb, esn0Db: snrDb };
  const snrsDb = autoSnr ? SEARCH_POINTS.map(({ snrDb }) => snrDb) : [...new Set(options.snrDb)].sort((a, b) => a - b);
  const snrs = snrsDb.map(snrAt);

  const formula = lazy(() => closedForm(link));
  const theories = new Map<string, BerOutcome['closedForm']>();
  /** The closed form between the first and the last of some SNRs. */
  const theoryOver = (own: readonly Snr[]): BerOutcome['closedForm'] => {
    const [berAt, from, to] = [formula(), own.at(0)?.snrDb ?? 0, own.at(-1)?.snrDb ?? 0];
    const key = `${from} ${to}`;
    const snrDb = range(from < to ? CLOSED_FORM_STEPS + 1 : 1).map((i) => from + (i * (to - from)) / CLOSED_FORM_STEPS);
    if (berAt && !theories.has(key)) theories.set(key, { snrDb, ber: snrDb.map((db) => berAt(snrAt(db).esn0Db)) });
    return theories.get(key);
  };
  const count = { job, snrs, frameErrors, maxFrames, bitsPerFrame: code.dataBits, fading: link.channel.fading };

  return {
    unit: 'frames',
    receives: true,
    derived: { maxFrames, targetBer: targetBer.length > 0 ? targetBer : undefined },
    unused: { perIteration: !iterations && 'the decoder does not iterate' },
    parts: autoSnr
      ? searchParts(count, { ber: targetBer, fer: targetBler ?? [] })
      : sweepParts(count, minBler ?? minBer, minBler ? 'fer' : 'ber'),
    summarise(tallies) {
      const pointsAt = (set: number, frames = framesPerTrial): BerPoint[] =>
        tallies
          .flatMap((tally, i) =>
            tally.frames > 0
              ? { ...berPoint(snrs[i], tally, frames, code.dataBits, set), ...job.readMetrics(tally) }
              : [],
          )
          .sort((a, b) => a.snrDb - b.snrDb);
      const points = pointsAt(0);
      return {
        points,
        targets: targetBer.flatMap((target) => berTarget(points, target, snrAt, link.channel.fading)),
        ...(targetBler && { blerTargets: targetBler.flatMap((target) => blerTarget(points, target, snrAt)) }),
        ...(multiplexed && {
          layers: range(layers).map((layer) => pointsAt((iterations ?? 1) + layer, framesPerTrial / layers)),
        }),
        closedForm: theoryOver(autoSnr ? points.filter(({ bitErrors }) => bitErrors > 0) : snrs),
        ...(iterations && { iterations: range(iterations).map((i) => pointsAt(iterations - 1 - i)) }),
      };
    },
  };
}

export const ber = measureFamily<BerOutcome>()({
  type: 'ber',
  view: berView,
  help: 'Bit and frame error rates over SNR',
  options: berOptions,
  build: measureBer,
});
