import { asBlockList, buildList } from '../../options/block-list.ts';
import type { BuiltComponent } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { quote } from '../../options/phrases.ts';
import { Scaling } from '../stream/scaling.ts';
import type { Sampling } from '../stream/stream-step.ts';
import type { Waveform } from '../waveform/waveform.ts';
import type { FrontEndBlock, FrontEndContext } from './block.ts';
import { clipAndFilter, peakCancellation, peakWindowing } from './crest-factor.ts';
import { filter } from './filter.ts';
import { iqModulator } from './iq-modulator.ts';

export const frontEnds = [filter, peakCancellation, peakWindowing, clipAndFilter, iqModulator] as const;

/** Each block has its own uniforms, and the receiver reads them all in one kernel. */
const MAX_BLOCKS = 6;

/** A block of the front end, with the gain after it that a first pass finds. */
export interface ScaledBlock extends FrontEndBlock {
  readonly scaling: Scaling;
}

/** Builds the list of blocks, in the order in which they act. */
export function buildFrontEnd(
  written: unknown,
  { grid, constantEnvelope }: Waveform,
  sampling: Sampling,
): BuiltComponent<ScaledBlock>[] {
  if (asBlockList(written).length === 0) return [];
  if (!grid) refuse('', `${quote(written)} needs a signal in time, and link.waveform is "none". Use "ofdm".`);
  if (constantEnvelope)
    refuse('', `${quote(written)} would make a constant envelope vary, and finds no peaks in it. Remove it.`);
  const list = { key: 'frontEnd', kinds: frontEnds, most: MAX_BLOCKS };
  return buildList<FrontEndContext, FrontEndBlock>(list, written, () => ({ grid, sampling })).map((built) => ({
    ...built,
    product: { ...built.product, scaling: new Scaling() },
  }));
}
