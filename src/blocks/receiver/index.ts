import { family, longForm, type Built } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { choice, integer, parseFields, type Parsed } from '../../options/fields.ts';
import { prominence } from '../../options/prominence.ts';
import type { Antennas } from '../mimo/antennas.ts';
import type { Waveform } from '../waveform/waveform.ts';
import type { SymbolPattern } from './pilot-symbols.ts';

const options = {
  estimation: choice('perfect', 'ls', 'mmse')
    .default('perfect')
    .describe(
      'Channel estimation: perfect knowledge, least squares with linear interpolation, or linear MMSE from the true delay profile and SNR',
    ),
  training: choice('comb', 'symbol', 'dmrs')
    .optional()
    .describe(
      "The pilots to estimate from: the waveform's comb in every symbol, pilot symbols, or the DMRS. By default any DMRS, or else the comb, if there is one that can follow the channel",
    )
    .register(prominence, { applies: ({ estimation }) => estimation !== 'perfect' }),
  pilotInterval: integer(1, 256)
    .optional()
    .describe('Data symbols after each pilot symbol, all equalised with its estimate. By default 1')
    .register(prominence, { applies: ({ estimation }) => estimation !== 'perfect' }),
  antennas: integer(1, 64)
    .optional()
    .describe(
      "Receive antennas, with maximal-ratio combining. By default 1, those of Alamouti's code, or one for each layer",
    ),
  detector: choice('zf', 'mmse')
    .optional()
    .describe('How the receiver separates the layers of spatial multiplexing without a precoder. By default MMSE'),
};

export interface Estimation {
  readonly method: 'ls' | 'mmse';
  /** The fading blocks with pilot symbols or DMRS. Absent for comb pilots. */
  readonly pattern?: SymbolPattern;
}

export interface ReceiverContext {
  readonly waveform: Waveform;
  readonly dmrs?: SymbolPattern;
  readonly antennas: Antennas;
}

export interface Receiver extends Built {
  /** Absent where the receiver is told the channel. */
  readonly estimation?: Estimation;
}

function build(given: Parsed<typeof options>, { waveform, dmrs }: ReceiverContext): Receiver {
  const [{ grid, constantEnvelope, pilots }, method] = [waveform, given.estimation];
  if (method === 'perfect') {
    for (const name of ['training', 'pilotInterval'] as const)
      if (given[name] !== undefined)
        refuse(
          name,
          `${given[name]} has no use with perfect knowledge of the channel. Set estimation to "ls" or "mmse".`,
        );
    return {};
  }
  if (!grid) refuse('estimation', `"${method}" needs pilot subcarriers, and link.waveform is "none". Use "ofdm".`);
  if (constantEnvelope)
    refuse(
      'estimation',
      `"${method}" finds the gains of the subcarriers in use, and a constant envelope spreads far beyond them. Use "perfect".`,
    );
  const hasComb = [...(pilots?.values() ?? [])].some((value) => value !== 0);
  const { training = dmrs ? 'dmrs' : hasComb && given.pilotInterval === undefined ? 'comb' : 'symbol' } = given;
  if ((training === 'dmrs') !== Boolean(dmrs))
    refuse(
      'training',
      dmrs
        ? `"${training}" would leave link.dmrs unused. Remove one.`
        : '"dmrs" needs link.dmrs. Set that, such as to "zadoff-chu".',
    );
  if (training === 'comb' && !hasComb)
    refuse('training', '"comb" needs pilots, and link.waveform has none. Give "ofdm" a pilotSpacing, or use "symbol".');
  if (training !== 'symbol' && given.pilotInterval !== undefined)
    refuse('pilotInterval', `${given.pilotInterval} is for pilot symbols. Remove it, or set training to "symbol".`);
  const pilotInterval = training === 'symbol' ? (given.pilotInterval ?? 1) : undefined;
  const pattern = pilotInterval ? { period: 1 + pilotInterval, pilots: [0] } : dmrs;
  return { estimation: { method, pattern }, derived: { training, pilotInterval } };
}

const coherent = family<ReceiverContext, Receiver>()({
  type: 'coherent',
  help: 'Equalises each subcarrier with the gains that it is told, or estimates from pilots',
  options,
  build(given, context) {
    const { multiplexed, precode } = context.antennas;
    const unused = { detector: (!multiplexed || precode) && 'this receiver has no layers to separate' };
    return { ...build(given, context), unused };
  },
});

export const receivers = [coherent] as const;

/** The options of a receiver that belong to the antennas, which are built before it. */
export function arrayOptionsOf(written: unknown): Pick<Parsed<typeof options>, 'antennas' | 'detector'> {
  const { antennas, detector } = longForm(written);
  return parseFields({ antennas: options.antennas, detector: options.detector }, { antennas, detector });
}
