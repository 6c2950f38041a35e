import { Option, type Command } from 'commander';
import { LIST_SLOT, slots } from '../blocks/link.ts';
import { optionOf, withOption, withValueAt, type BlockPath, type Draft } from '../experiment/edit.ts';
import { PRESET_NAMES } from '../experiment/presets.ts';
import { longForm } from '../options/component.ts';
import { describeOptions, typed, type OptionInfo } from '../options/describe.ts';
import { isRecord, type Fields } from '../options/fields.ts';
import { withMethodFlags } from './method-flags.ts';

const SHORT: Readonly<Record<string, string>> = { subcarriers: '-n', modulation: '-m', oversampling: '-L' };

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

/** Where several blocks have an option of one name, the first has the plain flag, and the others their slot before it. */
function linkFlags(taken: Set<string>): Flag[] {
  return Object.entries(slots).flatMap(([slot, kinds]) => {
    const path = ['link', slot];
    const group = `The ${slot}:`;
    const choices = kinds.map(({ type }) => type);
    const all = kinds.flatMap((kind) => describeOptions(kind.options));
    const options = all.filter((info, i) => all.findIndex(({ name }) => name === info.name) === i);
    const listHelp =
      'Methods that act one after the other; or with none among them, as in none,slm,slm+clip, a curve each';
    return [
      slot === LIST_SLOT
        ? flag(group, ['link'], { name: slot, help: listHelp, kind: 'list', choices })
        : flag(group, path, { name: 'type', help: 'The type', kind: 'choice', choices, default: choices[0] }, slot),
      ...options.map((info) => {
        const name = taken.has(info.name) ? `${slot}-${info.name}` : info.name;
        taken.add(name);
        return flag(group, path, info, name);
      }),
    ];
  });
}

/** Options that one type of block alone has choose that type, where nothing else does: `--generators` is a convolutional code. */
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
    return owners.length === 1 && owners[0] !== kinds[0]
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
  const flags = [
    ...describeOptions(measure.options).map((info) => flag('The measure:', ['measure'], info)),
    flag('The link:', ['link'], {
      name: 'preset',
      help: "Start from a standard's link",
      kind: 'choice',
      choices: PRESET_NAMES,
    }),
    ...linkFlags(new Set([...Object.keys(measure.options), ...Object.keys(slots)])),
  ].filter(({ path, info }) => path[0] === 'measure' || (blocks?.includes(path.at(1) ?? info.name) ?? true));
  for (const { option } of flags) command.addOption(option);
  command.addOption(
    new Option('--side-by-side', 'A curve without reduction, and one for each method').helpGroup(`The ${LIST_SLOT}:`),
  );
  command.addHelpText('after', '\nSeveral values for an option of the link, such as -n 64,256, give a curve each.');

  return (base) => {
    const own = base.measure !== undefined && longForm(base.measure).type === measure.type;
    const given = flags.flatMap((one) => {
      const value = command.getOptionValue(one.option.attributeName()) as string | true | undefined;
      return value === undefined ? [] : { ...one, text: String(value) };
    });
    const ofBlocks = given.filter(({ path, info }) => path[1] !== LIST_SLOT && info.name !== LIST_SLOT);
    const draft = ofBlocks.reduce<Draft>((edited, { path, info, text }) => withOption(edited, path, info, text), {
      ...base,
      measure: own ? base.measure : measure.type,
    });
    return withMethodFlags(withImpliedTypes(draft, ofBlocks), {
      list: given.find(({ info }) => info.name === LIST_SLOT)?.text,
      sideBySide: command.getOptionValue('sideBySide') === true,
      options: given
        .filter(({ path }) => path[1] === LIST_SLOT)
        .map(({ option, info, text }) => ({ flag: option.long ?? '', info, text })),
    });
  };
}

/** Gives a command a flag for each of some options. Returns a reader of what was typed. */
export function addOptionFlags(command: Command, group: string, fields: Fields): () => Record<string, unknown> {
  const flags = describeOptions(fields).map((info) => flag(group, [], info));
  for (const { option } of flags) command.addOption(option);
  return () =>
    Object.fromEntries(flags.map(({ option, info }) => [info.name, command.getOptionValue(option.attributeName())]));
}
