// What some blocks imply for others, which a link need not spell out: an allocation's sizes, an MCS's modulation, and the fading
// that layers need.

import { longForm, kindNamed, buildComponent } from '../options/component.ts';
import { within, refuse } from '../options/errors.ts';
import { spelledLike } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import { withAllocatedSizes } from './allocation/grid.ts';
import { type AllocationContext, allocations } from './allocation/index.ts';
import { modulationOfMcs } from './coding/ldpc/transport-block.ts';
import { waveforms } from './waveform/index.ts';

type WrittenBlocks = Readonly<Record<string, unknown>>;

/** What an allocation must know of a waveform that is yet to be built. */
export function allocationContextOf(waveform: unknown): AllocationContext {
  const { type = waveforms[0].type } = longForm(waveform);
  return { spread: 'dftSize' in within('waveform', () => kindNamed(waveforms, type)).options };
}

function withAllocatedWaveform(written: WrittenBlocks): WrittenBlocks {
  if (written.allocation === undefined) return written;
  const context = allocationContextOf(written.waveform);
  const { allocation } = within('allocation', () => buildComponent(allocations, written.allocation, context)).product;
  if (!allocation) return written;
  const own = longForm(written.waveform);
  if (!('pilots' in kindNamed(waveforms, own.type ?? waveforms[0].type).options || context.spread))
    refuse('waveform', `${quote(own.type)} cannot lie on the blocks of link.allocation. Use "ofdm" or "sc-fdma".`);
  return { ...written, waveform: within('waveform', () => withAllocatedSizes(own, allocation)) };
}

/** A block that has no type of its own, with one. */
function typedUnlessGiven(written: WrittenBlocks, slot: string, type: string | undefined): WrittenBlocks {
  const block = longForm(written[slot]);
  return type === undefined || block.type !== undefined ? written : { ...written, [slot]: { ...block, type } };
}

/** A link with the types that its blocks imply for others. */
export function withImpliedTypes(given: WrittenBlocks): WrittenBlocks {
  const written = typedUnlessGiven(given, 'modulation', modulationOfMcs(longForm(given.code).mcs));
  return typedUnlessGiven(written, 'channel', spelledLike(longForm(given.mimo).type, ['spatial']) && 'rayleigh');
}

export function withImpliedBlocks(given: WrittenBlocks): WrittenBlocks {
  return withImpliedTypes(withAllocatedWaveform(given));
}
