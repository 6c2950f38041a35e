import { family, type Built } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { integer, type Parsed } from '../../options/fields.ts';
import { listed, nearest } from '../../options/phrases.ts';
import { prominence } from '../../options/prominence.ts';
import { range } from '../../theory/integers.ts';
import { NR_CHANNELS, suitsDft } from './channels.ts';

/** Neighbouring resource blocks in one of NR's channels. */
export interface Allocation {
  readonly channelMhz: number;
  readonly spacingKhz: number;
  readonly firstBlock: number;
  readonly blocks: number;
  /** The resource blocks of the whole channel. */
  readonly channelBlocks: number;
  readonly fftSize: number;
}

export interface AllocationContext {
  /** The waveform spreads its points with a DFT. */
  readonly spread: boolean;
}

const options = {
  channelMhz: integer(3, 100)
    .default(20)
    .describe("The channel's bandwidth in MHz")
    .register(prominence, { leading: true }),
  spacingKhz: integer(15, 60)
    .default(30)
    .describe('The subcarrier spacing in kHz: 15, 30 or 60')
    .register(prominence, { leading: true }),
  firstBlock: integer(0, 272)
    .default(0)
    .describe("The allocation's lowest resource block, counted from 0")
    .register(prominence, { leading: true }),
  blocks: integer(1, 273)
    .optional()
    .describe(
      'Resource blocks in the allocation. By default all from the first on, or for DFT-s-OFDM the most of those that NR allows',
    )
    .register(prominence, { leading: true }),
};

function allocationOf(given: Parsed<typeof options>, { spread }: AllocationContext): Allocation {
  const { channelMhz, spacingKhz, firstBlock } = given;
  const widths =
    NR_CHANNELS[spacingKhz] ??
    refuse('spacingKhz', `NR has no spacing of ${spacingKhz} kHz. Use ${listed(Object.keys(NR_CHANNELS), 'or')}.`);
  const [channelBlocks, fftSize] =
    widths[channelMhz] ??
    refuse(
      'channelMhz',
      `NR has no channel of ${channelMhz} MHz at ${spacingKhz} kHz. Use ${listed(Object.keys(widths), 'or')}.`,
    );
  const room = channelBlocks - firstBlock;
  if (room < 1)
    refuse(
      'firstBlock',
      `${firstBlock} is past the channel's ${channelBlocks} blocks. ${nearest([channelBlocks - 1])}`,
    );
  const { blocks = spread ? range(room + 1).findLastIndex(suitsDft) : room } = given;
  if (blocks > room)
    refuse(
      'blocks',
      `${blocks} blocks from block ${firstBlock} do not fit in the channel's ${channelBlocks}. Use at most ${room}, or start lower.`,
    );
  return { channelMhz, spacingKhz, firstBlock, blocks, channelBlocks, fftSize };
}

const define = family<AllocationContext, Built & { readonly allocation?: Allocation }>();

export const allocations = [
  define({
    type: 'none',
    help: "The waveform's own options place its subcarriers about DC",
    options: {},
    build: () => ({}),
  }),
  define({
    type: 'nr',
    help: "Resource blocks anywhere in a channel of 5G NR's. They set the waveform's sizes, and RAN4's limits for a handset apply",
    options,
    build(given, context) {
      const allocation = allocationOf(given, context);
      return { allocation, derived: { blocks: allocation.blocks } };
    },
  }),
] as const;
