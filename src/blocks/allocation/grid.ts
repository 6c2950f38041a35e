// The waveform options and the grid that an allocation implies.

import { refuse } from '../../options/errors.ts';
import { fromFraction } from '../../options/numerals.ts';
import { quote } from '../../options/phrases.ts';
import { gridOptions, type Grid } from '../waveform/grid.ts';
import { BLOCK_SUBCARRIERS, aclrWidthKhz, PREFIX_SHARE } from './channels.ts';
import type { Allocation } from './index.ts';

type Written = Readonly<Record<string, unknown>>;

/** The ramp between symbols, as a share of the prefix: the longest that keeps out of RAN4's EVM window. */
const WINDOW_SHARE = 1 / 4;

function dictatedBy({ channelMhz, spacingKhz, blocks, fftSize }: Allocation): Record<string, number> {
  return {
    subcarriers: BLOCK_SUBCARRIERS * blocks,
    fftSize,
    subcarrierSpacingHz: 1000 * spacingKhz,
    channelSpacing: (1000 * channelMhz) / spacingKhz,
    channelWidth: aclrWidthKhz(channelMhz) / spacingKhz,
  };
}

/** A waveform as it is written, with the sizes of an allocation. Refuses conflicting sizes. */
export function withAllocatedSizes(waveform: Written, allocation: Allocation): Written {
  const dictated = dictatedBy(allocation);
  for (const [name, value] of Object.entries(dictated))
    if (waveform[name] !== undefined && fromFraction(waveform[name]) !== value)
      refuse(
        name,
        `${quote(waveform[name])} is not the ${Number(value.toPrecision(6))} that link.allocation gives. Remove it, and change the allocation.`,
      );
  const usualPrefix = PREFIX_SHARE * allocation.fftSize;
  const { cyclicPrefix = usualPrefix } = waveform;
  const prefix = gridOptions.cyclicPrefix.safeParse(cyclicPrefix).data ?? usualPrefix;
  const { window = WINDOW_SHARE * (prefix < 1 ? prefix * allocation.fftSize : prefix) } = waveform;
  return { ...waveform, ...dictated, cyclicPrefix, window };
}

/** The subcarriers of a grid at their position in the channel, whose subcarrier i lies at i − 6N from DC. */
export function allocated(grid: Grid, allocation: Allocation | undefined): Grid {
  if (!allocation) return grid;
  if (grid.dcNull) refuse('dcNull', 'true would part the blocks of the allocation, and NR has no null. Remove it.');
  if (grid.order === 'fft') refuse('order', '"fft" starts at DC, and an allocation may lie anywhere. Use "frequency".');
  const channelSubcarriers = BLOCK_SUBCARRIERS * allocation.channelBlocks;
  const lowest = BLOCK_SUBCARRIERS * allocation.firstBlock - channelSubcarriers / 2;
  return { ...grid, lowest, channelSubcarriers, frequencies: grid.frequencies.map((_, k) => lowest + k) };
}
