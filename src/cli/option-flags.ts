import { Option, type Command } from 'commander';
import { isListSlot, LIST_SLOTS, slots } from '../blocks/slots.ts';
import { sources } from '../blocks/source/index.ts';
import { fromJson, optionOf, withOption, withValueAt, type BlockPath, type Draft } from '../experiment/edit.ts';
import { PRESET_NAMES } from '../experiment/presets.ts';
import { kindNamed, longForm } from '../options/component.ts';
import { describeOptions, typed, type OptionInfo } from '../options/describe.ts';
import { isRecord, spelledLike, type Fields } from '../options/fields.ts';
import { withMethodFlags } from './method-flags.ts';

const SHORT: Readonly<Record<string, string>> = { subcarriers: '-n', modulation: '-m', oversampling: '-L' };

const SOURCE = ['link', 'source'];

interface Flag {
  readonly option: Option;
  readonly path: BlockPath;
  readonly info: OptionInfo;
}

function flag(group: string, path: BlockPath, info: OptionInfo, name = info.name): Flag {
  const long = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  const argument = info.kind === 'flag' ? '' : ` <${info.kind === 'choice' ? 'name' : info.kind}>`;
  const choices = info.choices ? `: ${info.choices.join(', ')}` : '';
  const fallback = info.default === undefined || info.kind === 'flag' ? '' : ` (default: ${typed(info.default)})`;
  const option = new Option([SHORT[name], long + argument].filter(Boolean).join(', '), info.help + choices + fallback);
  return { option: option.helpGroup(group), path, info };
}

/** These claim their flags after all the others. */
const LAST_TO_CLAIM = ['amplifier', 'frontEnd', 'predistortion', 'scrambler', 'receiver'];
/** An option that one of these shares with later types still chooses it. */
const FIRST_OWNERS: readonly unknown[] = ['turbo', 'nr-transport-block', 'rayleigh', 'memory-polynomial'];
const LIST_HELP = {
  reduction: 'Methods that act one after the other; or with none among them, as in none,slm,slm+clip, a curve each',
  frontEnd: 'Blocks on the stream that act one after the other; or with none among them, a curve each',
};

/** One flag for the options of one name in a slot's blocks. It has the first one's help, and all of their choices. */
function shared([first, ...others]: readonly OptionInfo[]): OptionInfo {
  const choices = first.choices && [...new Set([first, ...others].flatMap((info) => info.choices ?? []))];
  return { ...first, choices };
}

/** Where several blocks have an option of one name, the first has the plain flag, and the others their slot before it. */
function linkFlags(taken: Set<string>, wanted: readonly string[]): Flag[] {
  const claiming = Object.entries(slots)
    .filter(([slot]) => wanted.includes(slot))
    .toSorted(([a], [b]) => LAST_TO_CLAIM.indexOf(a) - LAST_TO_CLAIM.indexOf(b));
  const flags = claiming.flatMap(([slot, kinds]) => {
    const path = ['link', slot];
    const group = `The ${slot.replace('End', ' end')}:`;
    const choices = kinds.map(({ type }) => type);
    const all = kinds.flatMap((kind) => describeOptions(kind.options));
    const options = [...new Set(all.map(({ name }) => name))].map((name) =>
      shared(all.filter((info) => info.name === name)),
    );
    return [
      isListSlot(slot)
        ? flag(group, ['link'], { name: slot, help: LIST_HELP[slot], kind: 'list', choices })
        : flag(group, path, { name: 'type', help: 'The type', kind: 'choice', choices, default: choices[0] }, slot),
      ...options.map((info) => {
        const name = taken.has(info.name) ? `${slot}-${info.name}` : info.name;
        taken.add(name);
        return flag(group, path, info, name);
      }),
    ];
  });
  return wanted.flatMap((slot) => flags.filter((one) => slotOf(one) === slot));
}

function slotOf({ path, info }: Flag): string {
  return path.at(1) ?? info.name;
}

/**
 * A plain flag that no block of its own slot has goes to a method or a predistorter that has such an option. So `--level-db`
 * serves the front end where there is no reduction method with a level.
 */
function rerouted<Given extends Flag & { readonly text: string }>(
  given: readonly Given[],
  all: readonly Flag[],
  { link }: Draft,
): Given[] {
  const hasOption = (slot: string, name: string): boolean => {
    const typed = given
      .find((one) => slotOf(one) === slot && [slot, 'type'].includes(one.info.name))
      ?.text.split(/[\s,+]+/);
    const types = typed ?? [isRecord(link) ? link[slot] : undefined].flat().map((block) => longForm(block).type);
    return slots[slot as keyof typeof slots].some(
      ({ type, options }) => name in options && types.some((word) => spelledLike(word, [type])),
    );
  };
  return given.map((one) => {
    const { path, info, option } = one;
    if (path.length < 2 || path === SOURCE || option.attributeName() !== info.name || hasOption(path[1], info.name))
      return one;
    const other = all.find(
      (own) =>
        own.info.name === info.name &&
        (isListSlot(own.path[1]) || own.path[1] === 'predistortion') &&
        hasOption(own.path[1], info.name),
    );
    return other ? { ...one, path: other.path, info: other.info } : one;
  });
}

/**
 * Options that one type of block alone has choose that type, where nothing else does: `--generators` is a convolutional code.
 * Those that several types have choose none, unless the first of them is one of FIRST_OWNERS.
 */
function withImpliedTypes(draft: Draft, given: readonly Flag[]): Draft {
  const { preset, ...own } = isRecord(draft.link) ? draft.link : {};
  if (preset !== undefined || draft.curves !== undefined) return draft;
  return Object.entries(slots).reduce((edited, [slot, kinds]) => {
    const path = ['link', slot];
    if (!given.some((one) => one.path[1] === slot) || optionOf(edited, path, 'type') !== undefined) return edited;
    const names = [
      ...Object.keys(longForm(own[slot] ?? {})),
      ...given.filter((one) => one.path[1] === slot).map(({ info }) => info.name),
    ];
    const owners = kinds.filter(({ options }) => names.every((name) => name in options));
    return (owners.length === 1 && owners[0] !== kinds[0]) || FIRST_OWNERS.includes(owners.at(0)?.type)
      ? (withValueAt(edited, [...path, 'type'], owners[0].type) as Draft)
      : edited;
  }, draft);
}

/** Gives a command a flag for every option of its measure and of the link. Returns a reader of what was typed. */
export function addExperimentFlags(
  command: Command,
  measure: { type: string; options: Fields },
  /** The only blocks to have flags. By default all do. */
  blocks?: readonly string[],
): (base: Draft) => Draft {
  const taken = new Set([
    ...command.options.map((option) => option.attributeName()),
    ...Object.keys(measure.options),
    ...Object.keys(slots),
  ]);
  const flags = [
    ...describeOptions(measure.options).map((info) => flag('The measure:', ['measure'], info)),
    flag('The link:', ['link'], {
      name: 'preset',
      help: "Start from a standard's link",
      kind: 'choice',
      choices: PRESET_NAMES,
    }),
    flag('The link:', SOURCE, { ...describeOptions(kindNamed(sources, 'biased').options)[0], default: undefined }),
    ...linkFlags(taken, blocks ?? Object.keys(slots)),
  ].filter((one) => !['preset', 'ones'].includes(one.info.name) || !blocks);
  for (const { option } of flags) command.addOption(option);
  command.addOption(
    new Option('--side-by-side', 'A curve without reduction, and one for each method').helpGroup('The reduction:'),
  );
  command.addHelpText('after', '\nSeveral values for an option of the link, such as -n 64,256, give a curve each.');

  return (base) => {
    const own = base.measure !== undefined && longForm(base.measure).type === measure.type;
    const typedFlags = flags.flatMap((one) => {
      const value = command.getOptionValue(one.option.attributeName()) as string | true | undefined;
      return value === undefined ? [] : { ...one, text: String(value) };
    });
    const given = rerouted(typedFlags, flags, base);
    const ofBlocks = given.filter((one) => !isListSlot(slotOf(one)));
    const draft = ofBlocks.reduce<Draft>((edited, { path, info, text }) => withOption(edited, path, info, text), {
      ...(given.some(({ path }) => path === SOURCE) ? (withValueAt(base, SOURCE, 'biased') as Draft) : base),
      measure: own ? base.measure : measure.type,
    });
    const listOf = (slot: string): string | undefined => given.find(({ info }) => info.name === slot)?.text;
    const compared = listOf('frontEnd') !== undefined && listOf('reduction') === undefined ? 'frontEnd' : 'reduction';
    return LIST_SLOTS.reduce(
      (edited, slot) =>
        withMethodFlags(edited, slot, {
          list: listOf(slot),
          sideBySide: slot === compared && command.getOptionValue('sideBySide') === true,
          options: given
            .filter(({ path }) => path[1] === slot)
            .map(({ option, info, text }) => ({ flag: option.long ?? '', info, text })),
        }),
      withImpliedTypes(draft, ofBlocks),
    );
  };
}

/** Gives a command a flag for each of some options. Returns a reader of what was typed. */
export function addOptionFlags(command: Command, group: string, fields: Fields): () => Record<string, unknown> {
  const flags = describeOptions(fields).map((info) => flag(group, [], info));
  for (const { option } of flags) command.addOption(option);
  const valueOf = ({ option, info }: Flag): unknown => {
    const value: unknown = command.getOptionValue(option.attributeName());
    return info.kind === 'json' && typeof value === 'string' ? fromJson(value) : value;
  };
  return () => Object.fromEntries(flags.map((one) => [one.info.name, valueOf(one)]));
}
