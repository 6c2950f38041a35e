import { refuse } from '../../options/errors.ts';
import { integer, numbers, real } from '../../options/fields.ts';
import type { Interval } from '../../theory/intervals.ts';
import { driveOf } from '../drive.ts';
import { measureFamily, type Part, type Tally } from '../measure.ts';
import { measureSpectrum, spectrumOptions } from '../spectrum/index.ts';
import type { Estimated } from '../sums.ts';
import { measureTransmitter } from '../transmitter.ts';
import { backoffView } from './view.ts';

export interface BackoffPoint {
  readonly inputBackoffDb: number;
  readonly outputBackoffDb: number;
  /** Absent if there is no distortion. */
  readonly evmDb?: Estimated;
  readonly aclrDb: Estimated;
}

export interface BackoffOutcome {
  /** By rising back-off. */
  readonly backoffs: readonly BackoffPoint[];
  /** The least that meets both limits, linear between two points. `low` and `high` bound that of the output. */
  readonly required?: Pick<BackoffPoint, 'inputBackoffDb' | 'outputBackoffDb'> &
    Interval & { readonly limitedBy: 'evm' | 'aclr' };
}

/** Stands for an EVM that is too small to measure. */
const NO_EVM_DB = -100;
type Side = keyof Estimated;

/** Where the worse of the two margins last rises through 0, as a fractional place in the list. */
function crossing(margins: readonly (readonly number[])[]): number | undefined {
  const before = margins.findLastIndex((pair) => Math.min(...pair) < 0);
  if (before < 0 || before === margins.length - 1) return undefined;
  return (
    before +
    Math.max(...margins[before].map((margin, i) => (margin < 0 ? margin / (margin - margins[before + 1][i]) : 0)))
  );
}

function requiredBy(points: readonly BackoffPoint[], maxEvmDb: number, minAclrDb: number): BackoffOutcome['required'] {
  const margins = (evm: Side, aclr: Side): number[][] =>
    points.map(({ evmDb, aclrDb }) => [maxEvmDb - (evmDb?.[evm] ?? NO_EVM_DB), aclrDb[aclr] - minAclrDb]);
  const between = (place: number, values: readonly number[]): number =>
    values[Math.floor(place)] + (place % 1) * (values[Math.ceil(place)] - values[Math.floor(place)]);
  const central = margins('value', 'value');
  const place = crossing(central);
  if (place === undefined) return undefined;
  const [low, high] = [crossing(margins('low', 'high')) ?? 0, crossing(margins('high', 'low')) ?? points.length - 1];
  const outputs = points.map(({ outputBackoffDb }) => outputBackoffDb);
  const [evm, aclr] = [0, 1].map((i) =>
    between(
      place,
      central.map((pair) => pair[i]),
    ),
  );
  return {
    inputBackoffDb: between(
      place,
      points.map(({ inputBackoffDb }) => inputBackoffDb),
    ),
    outputBackoffDb: between(place, outputs),
    low: between(low, outputs),
    high: between(high, outputs),
    limitedBy: evm < aclr ? 'evm' : 'aclr',
  };
}

export const backoff = measureFamily<BackoffOutcome>()({
  type: 'backoff',
  view: backoffView,
  help: "EVM and ACLR over the amplifier's back-off, and the least back-off that meets a limit on each",
  options: {
    maxEvmDb: real(-80, 0).default(-25).describe('The limit on the EVM'),
    minAclrDb: real(0, 100).default(25).describe('The limit on the ACLR'),
    backoffsDb: numbers(real(-20, 50), 128)
      .default([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
      .describe("The input back-offs to try, in place of the amplifier's own"),
    symbols: integer(1, 1e12).default(1000).describe('OFDM symbols for the ACLR at each back-off'),
    channelSpacing: spectrumOptions.channelSpacing,
  },
  build({ maxEvmDb, minAclrDb, backoffsDb, ...options }, link) {
    const drive =
      driveOf(link) ?? refuse('/link.amplifier', '"none" needs no back-off. Choose an amplifier, such as "rapp".');
    const [errors, leakage] = [measureTransmitter(link), measureSpectrum(options, link)];
    if (!leakage.hasAclr)
      refuse(
        '/link.waveform.oversampling',
        `${String(link.settings.waveform.oversampling)} leaves no room for the adjacent channels. Use 4 or more.`,
      );
    const steps = [...new Set(backoffsDb)].sort((a, b) => a - b).map((db) => ({ end: 'input', db }) as const);
    const atEach = (part: Part): Part[] =>
      steps.map((step) => ({
        ...part,
        preliminary: false,
        uniforms: ([first]: readonly Tally[]) => drive.pointAt(first, step).uniforms,
      }));
    return {
      unit: 'symbols',
      drives: true,
      parts: [drive.part, ...errors.parts.flatMap(atEach), ...leakage.parts.flatMap(atEach)],
      summarise([first, ...rest]) {
        const spectra = rest.slice(-steps.length);
        const backoffs = steps.flatMap((step, i) => {
          const { aclrDb } = leakage.summarise([spectra[i]]);
          if (!aclrDb) return [];
          const { inputBackoffDb, outputBackoffDb } = drive.pointAt(first, step);
          return {
            inputBackoffDb,
            outputBackoffDb,
            aclrDb,
            evmDb: errors.summarise(errors.parts.map(() => rest[i])).evmDb,
          };
        });
        return { backoffs, required: requiredBy(backoffs, maxEvmDb, minAclrDb) };
      },
    };
  },
});
