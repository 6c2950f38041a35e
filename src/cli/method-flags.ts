import { slots, type ListSlot } from '../blocks/slots.ts';
import { methodsName } from '../blocks/reduction/index.ts';
import { levelOptions } from '../blocks/reduction/level.ts';
import { methodsOf, withMethods, withOption, withValueAt, type Draft } from '../experiment/edit.ts';
import { expandVariants, type WrittenCurve } from '../experiment/variants.ts';
import { kindNamed, longForm } from '../options/component.ts';
import { typed, type OptionInfo } from '../options/describe.ts';
import { refuse, within } from '../options/errors.ts';
import { isRecord, spelledLike } from '../options/fields.ts';
import { expandRanges, splitList } from '../options/numerals.ts';
import { listed } from '../options/phrases.ts';
import { inform } from './terminal.ts';

/** What was typed for an option of a reduction method, or of a block of the front end. */
export interface MethodFlag {
  readonly flag: string;
  readonly info: OptionInfo;
  readonly text: string;
}

export interface MethodFlags {
  /** What was typed after --reduction or --front-end. */
  readonly list?: string;
  readonly sideBySide: boolean;
  readonly options: readonly MethodFlag[];
}

const LEVELS = Object.keys(levelOptions(0));
type Method = (typeof slots)[ListSlot][number];
const FLAGS = { reduction: '--reduction', frontEnd: '--front-end' };

function isNone(method: unknown): boolean {
  return spelledLike(method, ['none']) !== undefined;
}

function kindOf(slot: ListSlot, method: unknown): Method {
  return within(FLAGS[slot], () => kindNamed<Method>(slots[slot], longForm(method).type));
}

/** Each flag goes to the first method in the list that has its option, if any has. */
function withMethodOptions(draft: Draft, slot: ListSlot, options: readonly MethodFlag[]): Draft {
  return options.reduce((edited, { info, text }) => {
    const index = methodsOf(edited, slot).findIndex((method) => info.name in kindOf(slot, method).options);
    if (index < 0) return edited;
    const path = ['link', slot, String(index)];
    // A level that was typed takes the place of one in the other unit that the file has.
    const replaced = LEVELS.includes(info.name)
      ? LEVELS.filter((name) => options.every((one) => one.info.name !== name))
      : [];
    const cleared = replaced.reduce((rest, name) => withOption(rest, path, { name, kind: 'number' }, ''), edited);
    return withOption(cleared, path, info, text);
  }, draft);
}

/** The curves of one list of methods: several, where one of their options has several values. */
function curvesOf(
  slot: ListSlot,
  methods: readonly unknown[],
  options: readonly MethodFlag[],
  ownSweep: object,
): WrittenCurve[] {
  const { link, sweep } = withMethodOptions(withMethods({ sweep: ownSweep }, slot, methods), slot, options);
  const label = methodsName(methods.map((method) => kindOf(slot, method)));
  const swept = Object.entries(isRecord(sweep) ? sweep : {}).map(
    ([path, values]) => [path, expandRanges([values].flat())] as const,
  );
  return expandVariants(longForm(link), [{ label }], Object.fromEntries(swept)).map((variant) => ({
    label: variant.label,
    link: variant.link,
  }));
}

/** What a draft sweeps of its method at a place, as if that were its only one. */
function sweepOfMethod({ sweep }: Draft, slot: ListSlot, place: number): object {
  const prefix = `${slot}.${place}.`;
  const own = Object.entries(isRecord(sweep) ? sweep : {}).filter(([path]) => path.startsWith(prefix));
  return Object.fromEntries(own.map(([path, values]) => [`${slot}.0.${path.slice(prefix.length)}`, values]));
}

/** Each curve that the draft has, with each of some others. */
function withCurves(draft: Draft, slot: ListSlot, added: readonly WrittenCurve[]): Draft {
  const own: unknown[] = Array.isArray(draft.curves) ? draft.curves : [{}];
  const curves = own.map(longForm).flatMap((curve, i) =>
    added.map(({ label, link }) => ({
      ...curve,
      label: [typed(curve.label) || (own.length > 1 && `Curve ${i + 1}`), label].filter(Boolean).join(', '),
      link: { ...(isRecord(curve.link) && curve.link), ...link },
    })),
  );
  return withValueAt(withMethods(draft, slot, [], 0), ['curves'], curves) as Draft;
}

/**
 * Puts the flags of one of a link's lists into an experiment. Methods in a list act one after the other, unless "none"
 * is among them or they are to be side by side. Then each has a curve, and `slm+clip` is one with two methods.
 */
export function withMethodFlags(draft: Draft, slot: ListSlot, { list, sideBySide, options }: MethodFlags): Draft {
  const words = list === undefined ? undefined : splitList(list.replace(/\s*\+\s*/g, '+'));
  const lists = words?.map((word) => word.split('+')) ?? methodsOf(draft, slot).map((method) => [method]);
  const methods = lists.flat().filter((method) => !isNone(method));
  const kinds = methods.map((method) => kindOf(slot, method));
  for (const { flag, info } of options) {
    if (kinds.some((kind) => info.name in kind.options)) continue;
    const owners = slots[slot].filter((kind) => info.name in kind.options).map(({ type }) => type);
    refuse(flag, `no method of this link has that option. Add ${FLAGS[slot]} ${listed(owners, 'or')}.`);
  }
  if (sideBySide && methods.length === 0)
    refuse('--side-by-side', 'there are no methods to compare. Add some, as in --reduction slm,pts.');

  const hasPlain = words?.some(isNone) === true;
  if (sideBySide || (hasPlain && methods.length > 0)) {
    const alternatives = (hasPlain ? lists : [[], ...lists]).map((own) => own.filter((method) => !isNone(method)));
    return withCurves(
      draft,
      slot,
      alternatives.flatMap((own, i) => curvesOf(slot, own, options, words ? {} : sweepOfMethod(draft, slot, i - 1))),
    );
  }
  if (words && words.length > 1 && slot === 'reduction')
    inform(`${methodsName(kinds)} act one after the other. For a curve each, add --side-by-side.`);
  return withMethodOptions(
    words || methods.length > 0 ? withMethods(draft, slot, words ? methods : methodsOf(draft, slot)) : draft,
    slot,
    options,
  );
}
