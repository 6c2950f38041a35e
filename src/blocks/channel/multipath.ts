import responseShader from '../../../shaders/channel/response.wgsl?raw';
import tapsShader from '../../../shaders/channel/taps.wgsl?raw';
import { inverseFft } from '../../gpu/fft/transform.ts';
import { loader, store, valueBuffer } from '../../gpu/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { refuse } from '../../options/errors.ts';
import { integer, numbers, real, type Parsed } from '../../options/fields.ts';
import { quote } from '../../options/phrases.ts';
import { fromDb, scale, ZERO } from '../../theory/complex.ts';
import { dft } from '../../theory/dft.ts';
import { range, sum } from '../../theory/integers.ts';
import { gaussians, twinGaussians } from '../random.ts';
import type { Grid } from '../waveform/grid.ts';
import { defineChannel, frequencyOffset, withOffset, type Channel } from './channel.ts';

const MAX_TAPS = 4096;

const options = {
  taps: integer(1, MAX_TAPS)
    .optional()
    .describe('Taps of an exponential profile. By default as many as the prefix holds'),
  decay: real(0.01, 1e6).optional().describe('Taps over which that profile falls by 1/e. By default a quarter of them'),
  powersDb: numbers(real(-100, 100), MAX_TAPS)
    .optional()
    .describe('In place of that profile, the mean power of each tap'),
  tapSpacing: real(0.01, 1e4).default(1).describe('From one tap to the next, in samples before oversampling'),
  delays: numbers(real(0, 2 ** 17), MAX_TAPS)
    .optional()
    .describe('In place of that spacing, the delay of each of powersDb'),
  frequencyOffset,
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
  if (taps === undefined && grid.prefixPoints === 0)
    refuse(
      '',
      'multipath needs a prefix to hold its echoes, and link.waveform.cyclicPrefix is 0. Set it, for one to 0.25.',
    );
  const count = taps ?? Math.min(MAX_TAPS, Math.floor(grid.prefixPoints / grid.oversampling / tapSpacing) + 1);
  const fall = decay ?? count / 4;
  return { powers: range(count).map((tap) => Math.exp(-tap / fall)), derived: { taps: count, decay: fall } };
}

/** A tapped delay line, with a Rayleigh tap of the given amplitude at each sample. Within the prefix it is a gain on each bin. */
function delayLine(amplitudes: readonly number[], points: number): Channel {
  return {
    fading: true,
    selective: true,
    gpu(uses, paths, program) {
      const rows = uses * paths;
      const table = program.complexTable(amplitudes.map((re) => ({ re, im: 0 })));
      const load = wgsl(tapsShader, { gaussian: gaussians('fading', rows), amplitudes: table }).get('load');
      const responses = valueBuffer(program, { rows, length: points });
      inverseFft(
        program,
        store(program, { rows, length: amplitudes.length, load: () => load }, 'taps'),
        points,
        responses.sink,
      );
      return wgsl(responseShader, { responses: loader(program, responses.values), PATHS: paths }).get('gain');
    },
    twin(frame, use, paths) {
      const responses = range(paths).map((path) => {
        const draws = twinGaussians(frame, 'fading', use * paths + path, amplitudes.length);
        return dft(
          range(points).map((delay) => (delay < draws.length ? scale(draws[delay], amplitudes[delay]) : ZERO)),
        );
      });
      return (path, bin) => responses[path][bin];
    },
  };
}

export const multipath = defineChannel({
  type: 'multipath',
  help: 'Echoes within the prefix, each Rayleigh, of unit power in all and drawn anew for each symbol; and then noise',
  options,
  build(given, waveform) {
    const { grid } = waveform;
    if (!grid)
      refuse('', '"multipath" needs subcarriers, and link.waveform is "none". Use "ofdm", or the channel "rayleigh".');
    const { powers, derived } = profileOf(given, grid);
    const delays = powers.map((_, tap) =>
      Math.round(grid.oversampling * (given.delays?.[tap] ?? tap * given.tapSpacing)),
    );
    const [longest, prefix] = [Math.max(...delays), grid.prefixPoints].map((samples) => samples / grid.oversampling);
    if (longest > prefix) {
      const needed = longest < 1 ? longest / grid.fftSize : longest;
      refuse(
        '',
        `the last echo comes after ${longest} samples, and the prefix has ${prefix}. Set link.waveform.cyclicPrefix to ${needed} or more, or shorten the profile.`,
      );
    }
    const shares = new Array<number>(Math.min(grid.points, Math.max(1, ...delays) + 1)).fill(0);
    const total = sum(powers);
    delays.forEach((delay, tap) => (shares[delay % grid.points] += powers[tap] / total));
    return { ...withOffset(delayLine(shares.map(Math.sqrt), grid.points), given.frequencyOffset, waveform), derived };
  },
});
