import type { Changed, Filled, OptionName, Written } from '../options/written.ts';
import { amplifiers } from './amplifier/index.ts';
import { predistortions } from './amplifier/predistortion.ts';
import { channels } from './channel/index.ts';
import { codes } from './coding/index.ts';
import { interleavers } from './coding/interleavers.ts';
import { scramblers } from './coding/scramblers.ts';
import { frontEnds } from './front-end/index.ts';
import { mimos } from './mimo/index.ts';
import { modulations } from './modulation/index.ts';
import { sources } from './source/index.ts';
import { receivers } from './receiver/index.ts';
import { reductions } from './reduction/index.ts';
import { waveforms } from './waveform/index.ts';
import { weightings } from './weighting/index.ts';
import { allocations } from './allocation/index.ts';
import { dmrsKinds } from './dmrs.ts';

// The keys of a link, the blocks that each takes, and the types of a link as it is written and as it stands in a result.

/** The kinds of block that each key of a link takes, the default first. */
export const slots = {
  scrambler: scramblers,
  code: codes,
  interleaver: interleavers,
  modulation: modulations,
  weighting: weightings,
  allocation: allocations,
  waveform: waveforms,
  dmrs: dmrsKinds,
  mimo: mimos,
  reduction: reductions,
  frontEnd: frontEnds,
  predistortion: predistortions,
  amplifier: amplifiers,
  channel: channels,
  receiver: receivers,
};
/** The keys that take a list of blocks, by default an empty one. */
export const LIST_SLOTS = ['reduction', 'frontEnd'] as const;
export type ListSlot = (typeof LIST_SLOTS)[number];
export type Slot = Exclude<keyof typeof slots, ListSlot>;
/** A link's settings leave these out where they have their defaults. */
type OptionalSlot = 'scrambler' | 'allocation' | 'dmrs' | 'predistortion' | 'receiver';

/** The blocks that a recording passes. */
export const RECORDED_SLOTS = ['reduction', 'frontEnd', 'predistortion', 'amplifier'];

export function isListSlot(key: unknown): key is ListSlot {
  return LIST_SLOTS.some((slot) => slot === key);
}

interface WrittenSource {
  readonly source?: Written<typeof sources>;
}

type WrittenLists = {
  readonly [Key in ListSlot]?: 'none' | Written<(typeof slots)[Key]> | readonly Written<(typeof slots)[Key]>[];
};

export type WrittenLink = { readonly [Key in Slot]?: Written<(typeof slots)[Key]> } & WrittenSource & WrittenLists;
/** Changes to another link: a preset's, or the one that an experiment's curves share. */
export type LinkChanges = { readonly [Key in Slot]?: Changed<(typeof slots)[Key]> } & {
  readonly source?: Changed<typeof sources>;
} & WrittenLists;
export type LinkSettings = { readonly [Key in Exclude<Slot, OptionalSlot>]: Filled<(typeof slots)[Key]> } & {
  readonly [Key in OptionalSlot]?: Filled<(typeof slots)[Key]>;
} & {
  readonly reduction: readonly Filled<typeof reductions>[];
  /** Absent where it is empty. */
  readonly frontEnd?: readonly Filled<typeof frontEnds>[];
  /** Absent where it is random bits. */
  readonly source?: Filled<typeof sources>;
};

type Position = `.${number}` | `[${number}]`;
type PathInto<Key extends keyof typeof slots> =
  '' | '.type' | `.${OptionName<(typeof slots)[Key][number]>}${'' | Position}`;
/** A block, one of its options, or a position in a list: `waveform.subcarriers`, `reduction.0.mu`. */
export type LinkPath =
  | { [Key in keyof typeof slots]: `${Key}${PathInto<Key>}` }[keyof typeof slots]
  | `source${'' | `.${OptionName<(typeof sources)[number]>}`}`
  | { [Key in ListSlot]: `${Key}${Position}${PathInto<Key>}` }[ListSlot];
