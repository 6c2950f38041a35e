import { isFftSize } from '../../gpu/fft/plan.ts';
import { refuse } from '../../options/errors.ts';
import { choice, integer, real, type Parsed } from '../../options/fields.ts';
import { prominence } from '../../options/prominence.ts';
import { nearest } from '../../options/phrases.ts';
import { neighbours, range } from '../../theory/integers.ts';
import { gridOptions, makeGrid, spacedOut, type Grid } from './grid.ts';
import { ofdmOn } from './ofdm.ts';
import { equaliserOption, spreading } from './spreading.ts';
import { defineWaveform, type Waveform } from './waveform.ts';

const options = {
  ...gridOptions,
  mapping: choice('localized', 'distributed', 'interleaved')
    .default('localized')
    .describe('Neighbouring subcarriers, equally spaced ones, or ones spaced over the whole FFT'),
  spacing: integer(2, 1024)
    .optional()
    .describe('From one subcarrier of a distributed mapping to the next. By default 2')
    .register(prominence, { applies: ({ mapping }) => mapping === 'distributed' }),
  equaliser: equaliserOption,
  shaping: real(0, 0.49)
    .optional()
    .describe('Spectral shaping: s of the circular filter [−s, 1, −s] before the DFT, such as 0.28. By default none'),
  rollOff: real(0, 1)
    .optional()
    .describe(
      'Roll-off of root-raised-cosine pulses. The subcarriers then carry N/(1 + roll-off) points. By default none',
    ),
};

/** W = 1 − 2s·cos(2πk/M) on the k-th lowest of M subcarriers. */
function shapingWeights(shaping: number, points: number, { order }: Grid): number[] {
  const lowest = order === 'fft' ? Math.ceil(points / 2) : 0;
  return range(points).map((place) => 1 - 2 * shaping * Math.cos((2 * Math.PI * (place - lowest)) / points));
}

function spacingOf({ mapping, spacing, subcarriers, fftSize = subcarriers, dcNull }: Parsed<typeof options>): number {
  if (mapping !== 'distributed' && spacing !== undefined)
    refuse('spacing', `${spacing} has no meaning for the mapping "${mapping}". Remove it, or use "distributed".`);
  if (mapping === 'localized') return 1;
  if (dcNull) refuse('dcNull', `true would break the equal spacing of the mapping "${mapping}". Set it to false.`);
  if (mapping === 'distributed') return spacing ?? 2;
  if (fftSize % subcarriers === 0) return fftSize / subcarriers;
  const sizes = neighbours(
    fftSize,
    subcarriers,
    Infinity,
    (size) => size % subcarriers === 0 && isFftSize(size / subcarriers),
  );
  return refuse(
    'fftSize',
    `${fftSize} is no multiple of the ${subcarriers} interleaved subcarriers. ${nearest(sizes)}`,
  );
}

export const scFdma = defineWaveform({
  type: 'sc-fdma',
  help: 'DFT-spread OFDM: the points go through a DFT before they meet their subcarriers',
  options,
  build(given) {
    const { subcarriers, mapping, equaliser, shaping, rollOff } = given;
    if (rollOff && given.order === 'fft')
      refuse('rollOff', `${rollOff} needs the outputs of the DFT in the order of frequency. Set order to "frequency".`);
    const precoder: Waveform['precoder'] = (points) => spreading(points, equaliser);
    const spacing = spacingOf(given);
    const width = (subcarriers - 1) * spacing + 1;
    if (spacing > 1 && given.fftSize !== undefined && given.fftSize < width)
      refuse(
        'fftSize',
        `${given.fftSize} is too small for ${subcarriers} subcarriers ${spacing} apart. Use ${width} or more.`,
      );
    const [roomy] = neighbours(spacing * subcarriers - 1, spacing * subcarriers, Infinity, isFftSize);
    const grid = spacedOut(
      makeGrid(
        { ...given, fftSize: given.fftSize ?? (spacing > 1 ? roomy : undefined) },
        true,
        mapping === 'interleaved',
      ),
      spacing,
    );
    return {
      ...ofdmOn(grid),
      precoder,
      rollOff,
      shaping: shaping ? (points) => shapingWeights(shaping, points, grid) : undefined,
      derived: { fftSize: grid.fftSize, ...(mapping === 'distributed' && { spacing }) },
    };
  },
});
