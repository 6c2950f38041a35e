import { refuse } from '../../options/errors.ts';
import { integer, numbers, real, type Parsed } from '../../options/fields.ts';
import { quote } from '../../options/phrases.ts';
import { prominence } from '../../options/prominence.ts';
import { fromDb } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import type { Grid } from '../waveform/grid.ts';
import { defineChannel } from './channel.ts';
import { delayLine } from './delay-line.ts';
import { oscillatorOf, oscillatorOptions } from './oscillator.ts';

const MAX_TAPS = 4096;

const options = {
  taps: integer(1, MAX_TAPS)
    .optional()
    .describe('Taps of an exponential profile. By default as many as the prefix holds')
    .register(prominence, { applies: ({ powersDb }) => powersDb === undefined }),
  decay: real(0.01, 1e6)
    .optional()
    .describe('Taps over which the exponential profile falls by 1/e. By default a quarter of the taps')
    .register(prominence, { applies: ({ powersDb }) => powersDb === undefined }),
  powersDb: numbers(real(-100, 100), MAX_TAPS)
    .optional()
    .describe('Power delay profile: the mean power of each tap, in place of an exponential one'),
  tapSpacing: real(0.01, 1e4).default(1).describe('From one tap to the next, in samples before oversampling'),
  delays: numbers(real(0, 2 ** 17), MAX_TAPS)
    .optional()
    .describe('The delay of each tap of powersDb, in samples before oversampling. Give this or tapSpacing')
    .register(prominence, { applies: ({ powersDb }) => powersDb !== undefined }),
  ...oscillatorOptions,
};

interface Profile {
  readonly powers: readonly number[];
  readonly derived?: Record<string, number>;
}

function profileOf({ taps, decay, powersDb, tapSpacing, delays }: Parsed<typeof options>, grid: Grid): Profile {
  if (delays && delays.length !== powersDb?.length)
    refuse(
      'delays',
      `${quote(delays)} has ${delays.length} items, and powersDb has ${powersDb?.length ?? 'none'}. Give one power for each delay.`,
    );
  if (powersDb) {
    if ((taps ?? decay) !== undefined)
      refuse('powersDb', 'the profile already has taps or a decay. Give those or powers, not both.');
    return { powers: powersDb.map(fromDb) };
  }
  if (taps === undefined && grid.prefixSamples === 0)
    refuse(
      '',
      'multipath takes its length from the prefix, and link.waveform.cyclicPrefix is 0. Set it, for example to 0.25, or give taps.',
    );
  const count =
    taps ??
    Math.min(MAX_TAPS, Math.floor((grid.prefixSamples - grid.windowSamples) / grid.oversampling / tapSpacing) + 1);
  const fall = decay ?? count / 4;
  return { powers: range(count).map((tap) => Math.exp(-tap / fall)), derived: { taps: count, decay: fall } };
}

export const multipath = defineChannel({
  type: 'multipath',
  help: 'Tapped delay line with Rayleigh taps, drawn anew for each symbol, and white noise. Echoes past the prefix cause interference',
  options,
  build(given, context) {
    const { waveform } = context;
    const { grid } = waveform;
    if (!grid)
      refuse('', '"multipath" needs subcarriers, and link.waveform is "none". Use "ofdm", or the channel "rayleigh".');
    const { powers, derived } = profileOf(given, grid);
    const exact = powers.map((_, tap) => given.delays?.[tap] ?? tap * given.tapSpacing);
    const delays = exact.map((delay) => Math.round(grid.oversampling * delay));
    const first = Math.min(...delays) / grid.oversampling;
    if (first >= grid.fftSize)
      refuse(
        'delays',
        `the first echo comes after ${first} samples, so the receiver would miss its symbol. Count the delays from that echo.`,
      );
    const merged = delays.findIndex((delay, tap) => exact[delays.indexOf(delay)] !== exact[tap]);
    if (merged >= 0)
      refuse(
        given.delays ? 'delays' : 'tapSpacing',
        `the taps at ${exact[delays.indexOf(delays[merged])]} and ${exact[merged]} fall on one sample at ${grid.oversampling}× oversampling. Move them apart, or raise the oversampling.`,
      );
    const profile = new Map<number, number>();
    const total = sum(powers);
    delays.forEach((delay, tap) => profile.set(delay, (profile.get(delay) ?? 0) + powers[tap] / total));
    return {
      ...delayLine(profile, grid, context),
      oscillator: oscillatorOf(given, waveform),
      lastEcho: Math.max(...delays),
      derived,
      unused: { tapSpacing: given.delays && 'the list "delays" places the taps' },
    };
  },
});
