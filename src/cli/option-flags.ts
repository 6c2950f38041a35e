import { Option, type Command } from 'commander';
import { LIST_SLOT, slots } from '../blocks/link.ts';
import { methodsOf, withMethods, withOption, type BlockPath, type Draft } from '../experiment/edit.ts';
import { PRESET_NAMES } from '../experiment/presets.ts';
import { longForm } from '../options/component.ts';
import { describeOptions, typed, type OptionInfo } from '../options/describe.ts';
import { refuse } from '../options/errors.ts';
import { spelledLike, type Fields } from '../options/fields.ts';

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
    return [
      slot === LIST_SLOT
        ? flag(group, ['link'], { name: slot, help: 'The methods, in order', kind: 'list', choices })
        : flag(group, path, { name: 'type', help: 'The type', kind: 'choice', choices, default: choices[0] }, slot),
      ...options.map((info) => {
        const name = taken.has(info.name) ? `${slot}-${info.name}` : info.name;
        taken.add(name);
        return flag(group, path, info, name);
      }),
    ];
  });
}

/** A flag of a reduction method goes to the first method in the list that has its option. */
function methodPath(draft: Draft, { long = '' }: Option, { name }: OptionInfo): BlockPath {
  const owners = slots.reduction.filter(({ options }) => name in options).map(({ type }) => type);
  const index = methodsOf(draft).findIndex((method) => spelledLike(longForm(method).type, owners));
  if (index < 0) refuse(long, `no method of this link has that option. Add --reduction ${owners[0]}.`);
  return ['link', LIST_SLOT, String(index)];
}

/** Gives a command a flag for every option of its measure and of the link. Returns a reader of what was typed. */
export function addExperimentFlags(
  command: Command,
  measure: { type: string; options: Fields },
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
  ];
  for (const { option } of flags) command.addOption(option);
  command.addHelpText('after', '\nSeveral values for an option of the link, such as -n 64,256, give a curve each.');

  return (base) => {
    const own = base.measure !== undefined && longForm(base.measure).type === measure.type;
    const listed = methodsOf(base).length > 0 ? withMethods(base, methodsOf(base)) : base;
    const start = { ...listed, measure: own ? base.measure : measure.type };
    return flags.reduce<Draft>((draft, { option, path, info }) => {
      const given = command.getOptionValue(option.attributeName()) as string | true | undefined;
      return given === undefined
        ? draft
        : withOption(draft, path[1] === LIST_SLOT ? methodPath(draft, option, info) : path, info, String(given));
    }, start);
  };
}

/** Gives a command a flag for each of some options. Returns a reader of what was typed. */
export function addOptionFlags(command: Command, group: string, fields: Fields): () => Record<string, unknown> {
  const flags = describeOptions(fields).map((info) => flag(group, [], info));
  for (const { option } of flags) command.addOption(option);
  return () =>
    Object.fromEntries(flags.map(({ option, info }) => [info.name, command.getOptionValue(option.attributeName())]));
}
