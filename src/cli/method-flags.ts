import { LIST_SLOT, slots } from '../blocks/link.ts';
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

/** What was typed for an option of a reduction method. */
export interface MethodFlag {
  readonly flag: string;
  readonly info: OptionInfo;
  readonly text: string;
}

export interface MethodFlags {
  /** What was typed after --reduction. */
  readonly list?: string;
  readonly sideBySide: boolean;
  readonly options: readonly MethodFlag[];
}

const LEVELS = Object.keys(levelOptions(0));
const METHODS = slots[LIST_SLOT];
type Method = (typeof METHODS)[number];

function isNone(method: unknown): boolean {
  return spelledLike(method, ['none']) !== undefined;
}

function kindOf(method: unknown): Method {
  return within('--reduction', () => kindNamed(METHODS, longForm(method).type));
}

/** Each flag goes to the first method in the list that has its option, if any has. */
function withMethodOptions(draft: Draft, options: readonly MethodFlag[]): Draft {
  return options.reduce((edited, { info, text }) => {
    const index = methodsOf(edited).findIndex((method) => info.name in kindOf(method).options);
    if (index < 0) return edited;
    const path = ['link', LIST_SLOT, String(index)];
    // A level that was typed takes the place of one in the other unit that the file has.
    const replaced = LEVELS.includes(info.name)
      ? LEVELS.filter((name) => options.every((one) => one.info.name !== name))
      : [];
    const cleared = replaced.reduce((rest, name) => withOption(rest, path, { name, kind: 'number' }, ''), edited);
    return withOption(cleared, path, info, text);
  }, draft);
}

/** The curves of one list of methods: several, where one of their options has several values. */
function curvesOf(methods: readonly unknown[], options: readonly MethodFlag[], ownSweep: object): WrittenCurve[] {
  const { link, sweep } = withMethodOptions(withMethods({ sweep: ownSweep }, methods), options);
  const label = methodsName(methods.map(kindOf));
  const swept = Object.entries(isRecord(sweep) ? sweep : {}).map(
    ([path, values]) => [path, expandRanges([values].flat())] as const,
  );
  return expandVariants(longForm(link), [{ label }], Object.fromEntries(swept)).map((variant) => ({
    label: variant.label,
    link: variant.link,
  }));
}

/** What a draft sweeps of its method at a place, as if that were its only one. */
function sweepOfMethod({ sweep }: Draft, place: number): object {
  const prefix = `${LIST_SLOT}.${place}.`;
  const own = Object.entries(isRecord(sweep) ? sweep : {}).filter(([path]) => path.startsWith(prefix));
  return Object.fromEntries(own.map(([path, values]) => [`${LIST_SLOT}.0.${path.slice(prefix.length)}`, values]));
}

/** Each curve that the draft has, with each of some others. */
function withCurves(draft: Draft, added: readonly WrittenCurve[]): Draft {
  const own: unknown[] = Array.isArray(draft.curves) ? draft.curves : [{}];
  const curves = own.map(longForm).flatMap((curve, i) =>
    added.map(({ label, link }) => ({
      ...curve,
      label: [typed(curve.label) || (own.length > 1 && `Curve ${i + 1}`), label].filter(Boolean).join(', '),
      link: { ...(isRecord(curve.link) && curve.link), ...link },
    })),
  );
  return withValueAt(withMethods(draft, [], 0), ['curves'], curves) as Draft;
}

/**
 * Puts the flags of the reduction methods into an experiment. Methods in a list act one after the other, unless "none"
 * is among them or they are to be side by side. Then each has a curve, and `slm+clip` is one with two methods.
 */
export function withMethodFlags(draft: Draft, { list, sideBySide, options }: MethodFlags): Draft {
  const words = list === undefined ? undefined : splitList(list.replace(/\s*\+\s*/g, '+'));
  const lists = words?.map((word) => word.split('+')) ?? methodsOf(draft).map((method) => [method]);
  const methods = lists.flat().filter((method) => !isNone(method));
  for (const { flag, info } of options) {
    if (methods.map(kindOf).some((kind) => info.name in kind.options)) continue;
    const owners = METHODS.filter((kind) => info.name in kind.options).map(({ type }) => type);
    refuse(flag, `no method of this link has that option. Add --reduction ${listed(owners, 'or')}.`);
  }
  if (sideBySide && methods.length === 0)
    refuse('--side-by-side', 'there are no methods to compare. Add some, as in --reduction slm,pts.');

  const hasPlain = words?.some(isNone) === true;
  if (sideBySide || (hasPlain && methods.length > 0)) {
    const alternatives = (hasPlain ? lists : [[], ...lists]).map((own) => own.filter((method) => !isNone(method)));
    return withCurves(
      draft,
      alternatives.flatMap((own, i) => curvesOf(own, options, words ? {} : sweepOfMethod(draft, i - 1))),
    );
  }
  if (words && words.length > 1)
    inform(`${methodsName(methods.map(kindOf))} act one after the other. For a curve each, add --side-by-side.`);
  return withMethodOptions(
    words || methods.length > 0 ? withMethods(draft, words ? methods : methodsOf(draft)) : draft,
    options,
  );
}
