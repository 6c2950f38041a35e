// The edits that a form makes to the shared link or to one curve's. Each writes the value that was edited, and leaves all others inherited.
import { withImpliedTypes } from '../../blocks/implied.ts';
import { isListSlot, LIST_SLOTS } from '../../blocks/slots.ts';
import {
  methodsOf,
  sweepKey,
  valueAt,
  withOption,
  withValueAt,
  type BlockPath,
  type Draft,
  type TypedOption,
} from '../../experiment/edit.ts';
import { overrideLink } from '../../experiment/override.ts';
import { areEqual } from '../../options/fields.ts';
import { withoutPreset } from '../../experiment/presets.ts';
import { canonicalPath } from '../../experiment/variants.ts';
import { asBlockList } from '../../options/block-list.ts';
import { longForm } from '../../options/component.ts';
import { unlessRefused } from '../../options/errors.ts';
import { isRecord } from '../../options/fields.ts';

/** The place of the curve that is being edited; or none, for what all curves share. */
export type Scope = number | undefined;

export function recordAt(parent: Draft | undefined, key: string): Draft {
  return isRecord(parent?.[key]) ? parent[key] : {};
}

export function curvesOf(draft: Draft): Draft[] {
  return Array.isArray(draft.curves) ? draft.curves.map((curve) => (isRecord(curve) ? curve : {})) : [];
}

/** The experiment or the curve, each of which has a `link` and a `sweep`. */
export function levelOf(draft: Draft, scope: Scope): Draft {
  return scope === undefined ? draft : (curvesOf(draft).at(scope) ?? {});
}

export function withLevel(draft: Draft, scope: Scope, level: Draft): Draft {
  return scope === undefined ? level : (withValueAt(draft, ['curves', String(scope)], level) as Draft);
}

/** Sets a value. Removing one also removes the objects that it leaves empty. */
export function withValue(level: Draft, path: readonly string[], value: unknown): Draft {
  if (value === undefined && valueAt(level, path) === undefined) return level;
  const edited = withValueAt(level, path, value) as Draft;
  const parent = valueAt(edited, path.slice(0, -1));
  const emptied = path.length > 1 && isRecord(parent) && Object.keys(parent).length === 0;
  return emptied ? withValue(edited, path.slice(0, -1), undefined) : edited;
}

function canonical(path: string): string {
  return unlessRefused(() => canonicalPath(path)) ?? path;
}

function sweepOf(level: Draft): Draft {
  return Object.fromEntries(
    Object.entries(recordAt(level, 'sweep')).map(([path, values]) => [canonical(path), values]),
  );
}

/** Sets the swept values of a path, under the spelling that the path has already. */
function withSwept(level: Draft, key: string, values: unknown): Draft {
  const written = Object.keys(recordAt(level, 'sweep')).find((path) => canonical(path) === key);
  return withValue(level, ['sweep', written ?? key], values);
}

function writtenLink(draft: Draft, scope: Scope): Draft {
  return overrideLink(recordAt(draft, 'link'), scope === undefined ? {} : recordAt(levelOf(draft, scope), 'link'));
}

/** The draft as a form shows it: with the link and the sweep of a scope, all that they inherit written out. */
export function seenIn(draft: Draft, scope: Scope): Draft {
  const written = writtenLink(draft, scope);
  const link = unlessRefused(() => withImpliedTypes(withoutPreset(written))) ?? written;
  const lists = Object.fromEntries(LIST_SLOTS.map((slot) => [slot, asBlockList(link[slot])]));
  const swept = Object.entries({ ...sweepOf(draft), ...sweepOf(levelOf(draft, scope)) });
  const sweep = Object.fromEntries(swept.filter(([, values]) => !areEqual(values, [])));
  return { ...draft, link: { ...link, ...lists, preset: written.preset }, sweep };
}

function withEachCurve(draft: Draft, change: (curve: Draft) => Draft): Draft {
  return curvesOf(draft).reduce((edited: Draft, curve, i) => {
    const changed = change(curve);
    return changed === curve ? edited : withLevel(edited, i, changed);
  }, draft);
}

/** A curve's own value for an option, as it stands in that curve's link. */
function ownValue(curve: Draft, [, slot, place]: BlockPath, name: string): unknown {
  const written = recordAt(curve, 'link')[slot];
  return longForm(isListSlot(slot) ? asBlockList(written).at(Number(place)) : written)[name];
}

/** Sets an option from what was typed. Several values are a sweep of the scope, and none brings back the inherited value. */
export function withTyped(draft: Draft, scope: Scope, path: BlockPath, option: TypedOption, text: string): Draft {
  const parsed = withOption({}, path.slice(0, 2), option, text);
  const value = valueAt(parsed, [...path.slice(0, 2), option.name]);
  if (path[0] !== 'link') return withValue(draft, [...path, option.name], value);

  const [level, key, values] = [
    levelOf(draft, scope),
    sweepKey(path, option.name),
    Object.values(recordAt(parsed, 'sweep')).at(0),
  ];
  const own = valueAt(level, path.slice(0, 2));
  const inheritsList = isListSlot(path[1]) && own === undefined;
  // A sweep overrides a curve's link. So a curve's one value stands as a sweep of its own beside a shared sweep, and on a shared list.
  const pinned = value !== undefined && scope !== undefined && (key in sweepOf(draft) || inheritsList);
  const swept = withSwept(level, key, pinned ? [value] : values);
  const place = [...(Array.isArray(own) ? path : path.slice(0, 2)), option.name];
  const edited = withLevel(draft, scope, withValue(swept, place, pinned ? undefined : value));
  if (scope !== undefined || values === undefined) return edited;
  return withEachCurve(edited, (curve) => {
    const kept = ownValue(curve, path, option.name);
    return kept === undefined || key in sweepOf(curve) ? curve : withSwept(curve, key, [kept]);
  });
}

/** A block as another type, with those of its options that the type has too. */
function retyped(block: unknown, type: string, options: readonly string[]): Draft {
  const kept = Object.entries(longForm(block)).filter(([name]) => options.includes(name));
  return { type, ...Object.fromEntries(kept) };
}

function shortForm(block: Draft): unknown {
  return Object.keys(block).length > 1 ? block : block.type;
}

/** Where the sweep of a path goes when a block changes its type, or leaves its list. Nothing if it goes with the old block. */
function movedPath(swept: string, path: BlockPath, type: string, options: readonly string[]): string | undefined {
  const [slot, key] = [path[1], sweepKey(path, 'type')];
  const [list, place, ...option] = swept.split('.');
  if (isListSlot(slot) && type === 'none' && list === slot && Number(place) > Number(path[2]))
    return [list, Number(place) - 1, ...option].join('.');
  const lost = swept === key || (swept.startsWith(`${key}.`) && !options.includes(swept.slice(key.length + 1)));
  return lost ? undefined : swept;
}

/** `inherited` is the shared sweep, for a curve whose methods leave the places that the shared sweep names. */
function withMovedSweeps(level: Draft, move: (swept: string) => string | undefined, inherited: Draft = {}): Draft {
  const sweep = { ...inherited, ...sweepOf(level) };
  const moving = Object.keys(sweep).filter((key) => move(key) !== key);
  const vacated = moving.reduce((own, key) => withSwept(own, key, key in inherited ? [] : undefined), level);
  return moving.reduce((own, key) => {
    const target = move(key);
    return target === undefined ? own : withSwept(own, target, sweep[key]);
  }, vacated);
}

/** The least that a scope must say of a slot, for the slot to have the block or the list that is wanted. */
function leastOverride(draft: Draft, scope: Scope, slot: string, wanted: unknown, forms: readonly unknown[]): unknown {
  const shared = scope === undefined ? {} : recordAt(draft, 'link');
  const meaning = (block: unknown): unknown =>
    asBlockList(block).map((one) => Object.entries(longForm(one)).sort(([a], [b]) => a.localeCompare(b)));
  const place = [undefined, ...forms].findIndex((form) =>
    areEqual(meaning(overrideLink(shared, form === undefined ? {} : { [slot]: form })[slot]), meaning(wanted)),
  );
  return place < 0 ? wanted : [undefined, ...forms][place];
}

/** Changes a block's type, and keeps those of its options and sweeps that the new type has too. In a list, "none" removes the block. */
export function withType(draft: Draft, scope: Scope, path: BlockPath, type: string, options: readonly string[]): Draft {
  if (path[0] !== 'link') return withValue(draft, path, shortForm(retyped(valueAt(draft, path), type, options)));
  const slot = path[1];
  const move = (swept: string): string | undefined => movedPath(swept, path, type, options);
  const level = withMovedSweeps(levelOf(draft, scope), move, scope === undefined ? {} : sweepOf(draft));

  let written: unknown;
  if (isListSlot(slot)) {
    const [methods, place] = [methodsOf(seenIn(draft, scope), slot), Number(path[2])];
    const added = type === 'none' ? [] : [shortForm(retyped(methods.at(place), type, options))];
    const list = methods.toSpliced(place, 1, ...added);
    written = leastOverride(draft, scope, slot, list, [list.length > 0 ? list : 'none']);
  } else {
    const [own, wanted] = [valueAt(level, path), writtenLink(draft, scope)[slot]].map((block) =>
      retyped(block, type, options),
    );
    written = leastOverride(draft, scope, slot, wanted, [shortForm(own), own]);
  }
  const edited = withLevel(draft, scope, withValue(level, ['link', slot], written));
  if (scope !== undefined) return edited;
  return withEachCurve(edited, (curve) => (slot in recordAt(curve, 'link') ? curve : withMovedSweeps(curve, move)));
}

/** Replaces a whole value of a scope's link, such as its preset or its amplifier. */
export function withSlot(draft: Draft, scope: Scope, slot: string, value: unknown): Draft {
  return withLevel(draft, scope, withValue(levelOf(draft, scope), ['link', slot], value));
}

/** The plain values in some JSON, by their paths, such as `waveform.subcarriers`. */
export function leavesOf(value: unknown, path = ''): [path: string, value: unknown][] {
  const nested = isRecord(value) || (Array.isArray(value) && value.some(isRecord));
  if (!nested) return value === undefined ? [] : [[path, value]];
  return Object.entries(value as Draft).flatMap(([key, member]) => leavesOf(member, path ? `${path}.${key}` : key));
}
