// An option that changes nothing is most often a mistake, such as a seed for a pattern that is not random.

import type { Link } from '../blocks/link.ts';
import type { Ignored } from '../options/component.ts';
import { areEqual } from '../options/fields.ts';
import { valueAt } from './edit.ts';

/** One curve's link and measure as they stand in a result, and those of their options that have no effect. */
export interface OptionUse {
  readonly settings: object;
  readonly ignored: readonly Ignored[];
}

/** A recording takes the place of these blocks. A preset's limits still depend on the last two. */
const BYPASSED = ['scrambler', 'interleaver', 'weighting', 'mimo', 'channel', 'code', 'modulation'] as const;

/** The blocks of a recording's link that differ from those of a link that has only its preset, if any. */
export function bypassedBlocks({ settings, standard }: Link, usual: Link): Ignored[] {
  return BYPASSED.slice(0, standard ? -2 : undefined)
    .filter((slot) => settings[slot]?.type !== usual.settings[slot]?.type)
    .map((slot) => ({ keys: [slot, 'type'], reason: `a recording passes no ${slot}` }));
}

/** The options that no curve has a use for. */
export function unusedOptions(curves: readonly OptionUse[]): (Ignored & { readonly value: unknown })[] {
  const valueIn = ({ settings }: OptionUse, { keys }: Ignored): unknown => valueAt(settings, keys.map(String));
  const found = new Map(
    curves.flatMap((curve) =>
      curve.ignored.map(
        (option) =>
          [
            JSON.stringify([option.keys, valueIn(curve, option)]),
            { ...option, value: valueIn(curve, option) },
          ] as const,
      ),
    ),
  );
  const uses = (curve: OptionUse, option: Ignored & { value: unknown }): boolean =>
    areEqual(valueIn(curve, option), option.value) &&
    !curve.ignored.some(({ keys }) => keys.join() === option.keys.join());
  return [...found.values()].filter((option) => !curves.some((curve) => uses(curve, option)));
}
