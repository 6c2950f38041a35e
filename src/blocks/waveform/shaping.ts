import { z } from 'zod';
import { buildComponent } from '../../options/component.ts';
import { refuse, within } from '../../options/errors.ts';
import { integer, structured, flag, real, type Parsed } from '../../options/fields.ts';
import { quote } from '../../options/phrases.ts';
import { prominence } from '../../options/prominence.ts';
import type { Written } from '../../options/written.ts';
import { modulo, range } from '../../theory/integers.ts';
import type { Modulation } from '../modulation/mapper.ts';
import { type Shaping, outputAmplitudes, mirrorOf } from './extension.ts';
import { MAX_SUBCARRIERS, type Grid } from './grid.ts';
import type { Waveform } from './waveform.ts';
import { windows, rootRaisedCosine, threeTap } from './windows.ts';

// The options of DFT-s-OFDM that shape, extend or truncate its spectrum. All are cases of one `Shaping`.

export const shapingOptions = {
  dftSize: integer(1, 2 * MAX_SUBCARRIERS)
    .optional()
    .describe(
      'The points in a symbol. Fewer than the data subcarriers extend the spectrum, and more truncate it. By default as many',
    ),
  shift: integer(-2 * MAX_SUBCARRIERS, 2 * MAX_SUBCARRIERS)
    .optional()
    .describe(
      "The DFT's output on the lowest subcarrier. By default the one that makes an extension or truncation symmetric",
    ),
  fdss: structured(z.custom<'none' | Written<typeof windows>>())
    .optional()
    .describe(
      'The window of spectral shaping: { "type": "hann", "rippleDb": 11 }, { "type": "three-tap", "s": 0.28 }, { "type": "kaiser", "beta": 2 }, "rrc", or { "type": "custom", "weights": [...] }. By default none',
    ),
  transparent: flag()
    .optional()
    .describe(
      "The receiver is not told the window, and estimates it with the channel. RAN4's limit on flatness then covers the window. By default it is told",
    )
    .register(prominence, { applies: ({ fdss, shaping, rollOff }) => (fdss ?? shaping ?? rollOff) !== undefined }),
  shaping: real(0, 0.49)
    .optional()
    .describe('Spectral shaping: s of the circular filter [−s, 1, −s] before the DFT, such as 0.28. By default none'),
  rollOff: real(0, 1)
    .optional()
    .describe(
      'Roll-off of root-raised-cosine pulses. The subcarriers then carry N/(1 + roll-off) points. By default none',
    ),
};

type Options = Parsed<typeof shapingOptions> & Pick<Grid, 'order'>;

export function symmetricShift(points: number, subcarriers: number): number {
  return modulo(-Math.floor((subcarriers - points) / 2), points);
}

function checkOptions(given: Options): void {
  const { rollOff, shaping, order } = given;
  for (const [name, own] of [
    ['dftSize', rollOff],
    ['fdss', rollOff ?? shaping],
  ] as const)
    if (given[name] !== undefined && own !== undefined)
      refuse(
        name,
        `${quote(given[name])} is given as well as ${rollOff === undefined ? 'shaping' : 'rollOff'}, which sets it. Remove one.`,
      );
  const ordered = (['rollOff', 'dftSize', 'shift', 'fdss'] as const).find((name) => given[name]);
  if (ordered && order === 'fft')
    refuse(
      ordered,
      `${quote(given[ordered])} needs the outputs of the DFT in the order of frequency. Set order to "frequency".`,
    );
}

/** Refuses a shaping from whose subcarriers no receiver could find all the points. */
function checkNothingLost(shaping: Shaping, { realPoints }: Modulation): void {
  const { points, shift, window } = shaping;
  const amplitudes = outputAmplitudes(shaping);
  const paired = realPoints && points % 2 === 0;
  if (amplitudes.every((own, k) => own > 0 || (paired && amplitudes[mirrorOf(k, points)] > 0))) return;
  if (points <= window.length)
    refuse('fdss', 'a weight of 0 leaves an output of the DFT on no subcarrier. Use a small weight, such as 0.01.');
  if (!realPoints)
    refuse(
      'dftSize',
      `${points} points on ${window.length} subcarriers lose data, unless they are real. Use "pi/2-bpsk" or an offset QAM, or at most ${window.length} points.`,
    );
  if (!paired || points >= 2 * window.length - 1)
    refuse(
      'dftSize',
      `${points} real points do not fit on ${window.length} subcarriers. Use an even number under ${2 * window.length - 1}.`,
    );
  refuse(
    'shift',
    `${shift} cuts off both outputs of a pair, and so loses data. Remove it, for ${symmetricShift(points, window.length)}.`,
  );
}

/** What the options give a waveform. `derived` has the window with its defaults. */
export function shapingOf(
  given: Options,
  modulation: Modulation,
): Pick<Waveform, 'shaping' | 'windowed' | 'derived' | 'unused'> {
  checkOptions(given);
  const { dftSize, shaping: taps = 0, rollOff = 0, transparent } = given;
  const fdss =
    given.fdss === undefined || given.fdss === 'none'
      ? undefined
      : within('fdss', () => buildComponent(windows, given.fdss, undefined));
  const shaping = (subcarriers: number): Shaping => {
    const points = dftSize ?? Math.max(Math.ceil(subcarriers / 2), Math.round(subcarriers / (1 + rollOff)));
    const shift = modulo(given.shift ?? symmetricShift(points, subcarriers), points);
    const lowest = given.order === 'fft' ? Math.ceil(points / 2) : 0;
    const onSubcarriers = within('fdss', () =>
      (rollOff ? rootRaisedCosine : fdss?.product)?.over({ subcarriers, points }),
    );
    const window = range(subcarriers).map(
      (k) => (onSubcarriers?.[k] ?? 1) * threeTap(taps, k + shift - lowest, points),
    );
    const made = { points, shift, window, transparent };
    checkNothingLost(made, modulation);
    return made;
  };
  const windowed = Boolean(fdss ?? taps);
  return {
    shaping: windowed || rollOff || dftSize || given.shift ? shaping : undefined,
    windowed,
    derived: { fdss: fdss?.settings },
    unused: { transparent: !windowed && !rollOff && 'there is no window' },
  };
}
