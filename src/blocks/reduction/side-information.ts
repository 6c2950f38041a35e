import type { Reals, Values } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import type { Externals } from '../../gpu/wgsl.ts';
import { refuse } from '../../options/errors.ts';
import { choice, integer } from '../../options/fields.ts';
import { prominence } from '../../options/prominence.ts';
import { add, scale, ZERO, type Complex } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { twinRandomBits } from '../random.ts';
import type { Estimate, TwinEstimate } from '../stage.ts';
import type { ReductionContext, Signalling } from './reduction.ts';

// Side information that goes over the channel. Some subcarriers carry a known value in place of data, and a method changes
// them together with the data. So every candidate holds its own number while its peak is measured.

const DEFAULT_REPETITIONS = 3;
const SIDE_INFORMATION_HELP =
  "How the receiver learns the method's choices: it is told (known, the default), or reads them from subcarriers that carry no data (sent)";

export const sideInformationOptions = {
  sideInformation: choice('known', 'sent').optional().describe(SIDE_INFORMATION_HELP),
  repetitions: integer(1, 64)
    .optional()
    .describe(`Subcarriers for each digit of the side information that is sent. By default ${DEFAULT_REPETITIONS}`)
    .register(prominence, { applies: ({ sideInformation }) => sideInformation === 'sent' }),
};

export const orBlind = choice('known', 'sent', 'blind')
  .optional()
  .describe(`${SIDE_INFORMATION_HELP}, or with SLM finds them from the data (blind)`);

/** How many times each digit is sent. Nothing where side information is not sent. */
export function repetitionsOf(given: { sideInformation?: string; repetitions?: number }): number | undefined {
  if (given.sideInformation === 'sent') return given.repetitions ?? DEFAULT_REPETITIONS;
  if (given.repetitions !== undefined)
    refuse('repetitions', `${given.repetitions} is for side information that is sent. Set sideInformation to "sent".`);
  return undefined;
}

/** `count` subcarriers, evenly spread over the ones in `among` that are not pilots. Refuses to leave none for data. */
export function spreadOver(among: readonly number[], count: number, { waveform }: ReductionContext): number[] {
  const free = among.filter((position) => !waveform.pilots?.has(position));
  if (count >= free.length)
    refuse(
      'repetitions',
      `the side information would take ${count} of ${free.length} subcarriers, and leave none for data. Send fewer repetitions, or fewer choices.`,
    );
  return range(count).map((i) => free[Math.floor(((i + 0.5) * free.length) / count)]);
}

/** Fixed random signs keep the subcarriers from adding up to a peak. */
export function signallingOn(positions: Signalling['positions']): Signalling {
  const all = positions.flat();
  const [negative] = twinRandomBits({ seed: 0, index: 0 }, 'pattern', 1, all.length);
  return { positions, values: new Map(all.map((position, i) => [position, 1 - 2 * negative[i]])) };
}

/** The copies of each digit lie as far apart as the band allows, so that they fade independently. */
export function signallingAcrossBand(digits: number, repetitions: number, context: ReductionContext): Signalling {
  const positions = spreadOver(range(context.grid.subcarriers), digits * repetitions, context);
  return signallingOn(range(digits).map((digit) => range(repetitions).map((copy) => positions[copy * digits + digit])));
}

/** The maximal-ratio combination of each digit's subcarriers in one row, each over its sign. */
export function combinedDigits(
  { positions, values }: Signalling,
  { signal, noise }: TwinEstimate,
  row: number,
): Complex[] {
  return positions.map((copies) =>
    copies
      .map((position) => scale(signal[row][position], (values.get(position) ?? 0) / (noise(row, position) + 1e-20)))
      .reduce(add, ZERO),
  );
}

/** The number of quarter turns to the nearest axis. */
export function nearestAxis({ re, im }: Complex): number {
  return Math.abs(im) > Math.abs(re) ? 1 + 2 * Number(im < 0) : 2 * Number(re < 0);
}

/** What side-information.wgsl needs to combine each digit's subcarriers. */
export function signallingExternals(
  { positions, values }: Signalling,
  { signal, noise }: Estimate<Values, Reals>,
  program: Program,
): Externals {
  const entries = positions.flat().map((position) => 2 * position + Number(values.get(position) === -1));
  const sizes = { DIGITS: positions.length, REPETITIONS: positions[0].length };
  return { ...sizes, input: signal, noise, signalling: program.wordTable(entries) };
}
