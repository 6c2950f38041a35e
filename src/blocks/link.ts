import { z } from 'zod';
import { buildComponent, type Built, type Component, type Settings } from '../options/component.ts';
import { refuse, within } from '../options/errors.ts';
import { parseFields } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import type { Changed, Filled, OptionName, Written } from '../options/written.ts';
import { amplifiers } from './amplifier/index.ts';
import { channels } from './channel/index.ts';
import { codes } from './coding/index.ts';
import { interleavers } from './coding/interleavers.ts';
import { mimos } from './mimo/index.ts';
import { modulations } from './modulation/index.ts';
import { sources, type RecordedSource } from './source/index.ts';
import { joinBlocks, type JoinedLink } from './taps.ts';
import { buildReductions, methodsName, reductions } from './reduction/index.ts';
import type { Blocks } from './transmit-chain.ts';
import { waveforms } from './waveform/index.ts';
import { layoutOf } from './waveform/layout.ts';
import type { WaveformContext } from './waveform/waveform.ts';
import { weightings } from './weighting/index.ts';

/** The kinds of block that each key of a link takes, the default first. */
export const slots = {
  code: codes,
  interleaver: interleavers,
  modulation: modulations,
  weighting: weightings,
  waveform: waveforms,
  mimo: mimos,
  reduction: reductions,
  amplifier: amplifiers,
  channel: channels,
};
/** The one key that takes a list of blocks, by default an empty one. */
export const LIST_SLOT = 'reduction';
type Slot = Exclude<keyof typeof slots, typeof LIST_SLOT>;

interface WrittenSource {
  readonly source?: Written<typeof sources>;
}

interface WrittenReductions {
  readonly reduction?: Written<typeof reductions> | readonly Written<typeof reductions>[];
}

export type WrittenLink = { readonly [Key in Slot]?: Written<(typeof slots)[Key]> } & WrittenSource & WrittenReductions;
/** Changes to another link: a preset's, or the one that an experiment's curves share. */
export type LinkChanges = { readonly [Key in Slot]?: Changed<(typeof slots)[Key]> } & {
  readonly source?: Changed<typeof sources>;
} & WrittenReductions;
export type LinkSettings = { readonly [Key in Slot]: Filled<(typeof slots)[Key]> } & {
  readonly reduction: readonly Filled<typeof reductions>[];
  /** Absent where it is random bits. */
  readonly source?: Filled<typeof sources>;
};

type Place = `.${number}` | `[${number}]`;
type PathInto<Key extends keyof typeof slots> =
  '' | '.type' | `.${OptionName<(typeof slots)[Key][number]>}${'' | Place}`;
/** A block, one of its options, or a place in a list: `waveform.subcarriers`, `reduction.0.mu`. */
export type LinkPath =
  | { [Key in keyof typeof slots]: `${Key}${PathInto<Key>}` }[keyof typeof slots]
  | `source${'' | `.${OptionName<(typeof sources)[number]>}`}`
  | `${typeof LIST_SLOT}${Place}${PathInto<typeof LIST_SLOT>}`;

export interface Link extends Blocks, JoinedLink {
  readonly settings: LinkSettings;
  /** A recording in place of the transmitter up to the waveform. */
  readonly recorded?: RecordedSource;
  /** The waveform's own, or its preset's. */
  readonly subcarrierSpacingHz?: number;
  /** The code, the modulation and the waveform, for a curve that has no label. */
  readonly name: string;
  /** The names of its weighting, reduction methods and amplifier, for the same. */
  readonly additions: readonly string[];
}

const POINTS_WITHOUT_WAVEFORM = 1024;
const linkFields = Object.fromEntries(['source', ...Object.keys(slots)].map((slot) => [slot, z.unknown().optional()]));

/** Builds the blocks, each in the context of those that it depends on. Throws an InputError for what cannot work. */
export function buildLink(input: unknown, context: WaveformContext = { transformed: true }): Link {
  const written = parseFields(linkFields, input);
  const settings: Record<string, unknown> = Object.fromEntries(Object.keys(slots).map((slot) => [slot, undefined]));
  const build = <Context, Product extends Built>(
    slot: Slot,
    kinds: readonly Component<Context, Product>[],
    needs: Context,
  ): Product => {
    const built = within(slot, () => buildComponent(kinds, written[slot], needs));
    settings[slot] = built.settings;
    return built.product;
  };

  const source = within('source', () => buildComponent(sources, written.source, undefined));
  const { recorded } = source.product;
  if (recorded) settings.source = source.settings;

  const modulation = build('modulation', modulations, undefined);
  const waveform = build('waveform', waveforms, context);
  const subcarriers = waveform.grid?.subcarriers;
  const antennas = build('mimo', mimos, undefined);
  const methods = within(LIST_SLOT, () => buildReductions(written.reduction, waveform, antennas));
  settings.reduction = methods.map((method) => method.settings);
  const reserved = methods.flatMap(({ product }) => product.reserved ?? []);
  const layout = layoutOf(subcarriers ?? POINTS_WITHOUT_WAVEFORM, waveform.pilots, reserved);
  const precoder = within('waveform', () => waveform.precoder?.(layout.dataPoints));

  const symbol = {
    symbolBits: layout.dataPoints * modulation.constellation.bitsPerPoint,
    grid: waveform.grid,
    modulation,
  };
  const code = build('code', codes, symbol);
  const interleaver = build('interleaver', interleavers, { ...code, ...symbol });
  if (code.codec(false).makes === 'symbols' && (settings.interleaver as Settings).type !== 'none')
    refuse('interleaver', `${quote(written.interleaver)} would break up the words of ${quote(code.name)}. Use "none".`);

  const blocks = {
    ...{ code, interleaver, modulation, precoder, layout, waveform, antennas },
    weighting: build('weighting', weightings, subcarriers && layout.dataPoints),
    reductions: methods.map(({ product }) => product),
    amplifier: build('amplifier', amplifiers, { waveform, antennas }),
    channel: build('channel', channels, { waveform, antennas }),
  };
  const complete = settings as LinkSettings;
  const name = [
    code.name,
    complete.modulation.type.toUpperCase(),
    !['ofdm', 'none'].includes(complete.waveform.type) && complete.waveform.type.toUpperCase(),
    subcarriers && `N = ${subcarriers}`,
  ]
    .filter(Boolean)
    .join(', ');
  const additions = [
    ...(complete.weighting.type === 'none' ? [] : [`${complete.weighting.type} weights`]),
    ...(methods.length > 0 ? [methodsName(complete.reduction)] : []),
    ...(complete.amplifier.type === 'none' ? [] : [`${complete.amplifier.type} amplifier`]),
  ];
  return {
    ...blocks,
    ...joinBlocks(blocks),
    settings: complete,
    name: recorded?.options.file.replace(/.*[/\\]/, '') ?? name,
    additions,
    recorded,
    subcarrierSpacingHz: complete.waveform.subcarrierSpacingHz,
  };
}
