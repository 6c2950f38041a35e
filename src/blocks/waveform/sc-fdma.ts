import { isFftSize } from '../../gpu/fft/plan.ts';
import { refuse } from '../../options/errors.ts';
import { choice, flag, integer, type Parsed } from '../../options/fields.ts';
import { prominence } from '../../options/prominence.ts';
import { nearest } from '../../options/phrases.ts';
import { neighbours } from '../../theory/integers.ts';
import { gridOptions, makeGrid, spacedOut } from './grid.ts';
import { ofdmOn } from './ofdm.ts';
import { equaliserOption, fourier, spreading } from './spreading.ts';
import { defineWaveform, type Waveform } from './waveform.ts';
import { type Complex, multiply } from '../../theory/complex.ts';
import { allocated } from '../allocation/grid.ts';
import type { Modulation } from '../modulation/mapper.ts';
import { shapingOptions, shapingOf } from './shaping.ts';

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
  widelyLinear: flag()
    .optional()
    .describe(
      'With π/2-BPSK or offset QAM, combine each output of the DFT with its conjugate before the equaliser. By default only where the spectrum is truncated',
    ),
  ...shapingOptions,
};

/** The factor c in X[k] = c·X*[(A/2 − k) mod A], for a receiver that combines those pairs. */
function pairingOf(
  { widelyLinear }: Parsed<typeof options>,
  { realPoints, turnAt }: Modulation,
  points: number,
  truncated: boolean,
): Complex | undefined {
  if (truncated && widelyLinear === false)
    refuse('widelyLinear', 'false would lose the outputs that the truncation cuts off. Remove it.');
  if (!(widelyLinear ?? truncated)) return undefined;
  if (!realPoints || !turnAt || points % 2 > 0)
    refuse(
      'widelyLinear',
      'true needs an even number of points of "pi/2-bpsk" or of an offset QAM. Use those, or remove it.',
    );
  return multiply(turnAt(0), turnAt(0));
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
  build(given, { allocation, modulation }) {
    const { subcarriers, mapping, equaliser } = given;
    if (allocation && mapping !== 'localized')
      refuse('mapping', `"${mapping}" would leave the blocks of link.allocation. Use "localized".`);
    const shaped = shapingOf(given, modulation);
    const precoder: Waveform['precoder'] = (points, onSubcarriers) =>
      spreading(fourier(points), equaliser, pairingOf(given, modulation, points, points > onSubcarriers));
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
      ...ofdmOn(allocated(grid, allocation)),
      ...shaped,
      precoder,
      derived: { ...shaped.derived, fftSize: grid.fftSize, ...(mapping === 'distributed' && { spacing }) },
    };
  },
});
