import type { Backoff } from '../../blocks/amplifier/amplifier.ts';
import type { Link } from '../../blocks/link.ts';
import { dataShare } from '../../blocks/receiver/pilot-symbols.ts';
import { patternOf } from '../../blocks/receiver/training.ts';
import { refuse } from '../../options/errors.ts';
import { quote } from '../../options/phrases.ts';
import type { BackoffOutcome } from '../backoff/outcome.ts';
import type { NamedLink } from '../measure.ts';
import { highestOf } from '../mpr/answer.ts';
import { costsOf, weighted, type Gain, type Gains } from './net-gain.ts';
import type { CompareOutcome } from './outcome.ts';

// The net gain by which 3GPP judges an uplink waveform: the power that it may send within RAN4's limits, less the SNR that it needs.

export const USUAL_TARGET_BLER = 0.1;

/** What must be the same in links that are compared, as a message says it. */
function loadOf(link: Link): Record<'blocks' | 'bits', string> {
  const { allocation, code, symbolsPerCodeword } = link;
  const symbols = Number((symbolsPerCodeword / dataShare(patternOf(link))).toFixed(3));
  return {
    blocks: `blocks ${allocation?.firstBlock} to ${Number(allocation?.firstBlock) + Number(allocation?.blocks) - 1} of ${allocation?.channelMhz} MHz at ${allocation?.spacingKhz} kHz`,
    bits: `${code.dataBits} bits in ${symbols} symbol${symbols === 1 ? '' : 's'}`,
  };
}

/** Refuses links that do not carry the same bits in the same blocks, whose SNRs would not be comparable. */
export function checkSameLoad(curves: readonly NamedLink[], base: number): void {
  const reference = loadOf(curves[base].link);
  const remedies = {
    blocks: 'Give all the same allocation, and compare each allocation in a run of its own',
    bits: 'Give all the same DMRS and the same MCS, as in "code": { "mcs": 4 }, so that the code rate makes up for any extension',
  };
  for (const { label, link } of curves)
    for (const name of ['blocks', 'bits'] as const)
      if (loadOf(link)[name] !== reference[name])
        refuse(
          'netGain',
          `"3gpp" compares links that carry the same bits in the same blocks, and ${quote(label)} has ${loadOf(link)[name]} where ${quote(curves[base].label)} has ${reference[name]}. ${remedies[name]}.`,
        );
}

/** The highest power, with the interval of its back-off alone: a calibration's error is the same in all curves. */
function powerOf({ mpr, required }: CompareOutcome): Gain | undefined {
  if (mpr?.db === undefined) return undefined;
  const { outputBackoffDb = 0, low = 0, high = 0 } = required ?? {};
  return { db: -mpr.db, low: outputBackoffDb - high - mpr.db, high: outputBackoffDb - low - mpr.db };
}

export function uplinkGainsOver(reference: CompareOutcome, own: CompareOutcome): Gains {
  const over = (of: (outcome: CompareOutcome) => Gain | undefined): Gain | undefined =>
    own === reference ? of(own) && { db: 0, low: 0, high: 0 } : weighted([of(own), of(reference)], [1, -1]);
  const [power, snrLoss] = [over(powerOf), over((outcome) => costsOf(outcome)[1])];
  return { power, snrLoss, net: weighted([power, snrLoss], [1, -1]) };
}

/** The input back-off of a link's highest power, at which its errors are then counted. */
export function highestDrive(found: BackoffOutcome | undefined): Backoff {
  const db = found?.backoffs.length ? highestOf(found.backoffs, found.limits).point?.inputBackoffDb : undefined;
  return { end: 'input', db: Math.round(100 * (db ?? found?.backoffs.at(-1)?.inputBackoffDb ?? 0)) / 100 };
}
