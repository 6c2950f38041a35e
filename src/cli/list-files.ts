import { Option, type Command } from 'commander';
import { parseMatrix } from '../blocks/coding/ldpc/base-matrix.ts';
import { parseAmplifier } from '../experiment/amplifier-file.ts';
import { withMethods, methodsOf, withValueAt, type Draft } from '../experiment/edit.ts';
import { parseWords, tableOptions, type TableOptions } from '../experiment/lists.ts';
import { textIn } from '../experiment/text.ts';
import { refuse, refuseUnused } from '../options/errors.ts';
import { parseFields, spelledLike } from '../options/fields.ts';
import { splitList } from '../options/numerals.ts';
import { choiceItems } from '../tables/columns.ts';
import { bare } from '../tables/headings.ts';
import { readAs } from './files.ts';
import { inform } from './terminal.ts';
import { arrayInText, arrayInBinary } from '../experiment/array-files.ts';
import { openFile } from '../host/open-file.ts';
import { longForm } from '../options/component.ts';
import { isBinaryArray } from '../recordings/read-array.ts';

/** The blocks that a file can give: the flag of each, the roles of its columns, and how to read it. */
const FROM_FILES = [
  {
    slot: 'code',
    flag: 'words-from',
    what: 'a list of words',
    roles: ['word'],
    help: 'Use the words of a .csv or .json file as a codebook. --columns word=2 names their column',
    parse: (text: string, options: TableOptions): unknown => ({ type: 'codebook', words: parseWords(text, options) }),
  },
  {
    slot: 'code',
    flag: 'alist-from',
    what: 'an alist or .qc file',
    roles: [],
    help: 'Use the parity-check matrix of an alist or .qc file as an LDPC code',
    parse: (alist: string): unknown => (parseMatrix(alist), { type: 'ldpc', alist }),
  },
  {
    slot: 'amplifier',
    flag: 'amplifier-from',
    what: 'an amplifier',
    roles: ['input', 'output', 'gain', 'phase', 'frequency'],
    help: 'Use the model that fit-amplifier wrote, or a .csv table of a power sweep. --columns input=2,output=3 names its columns',
    parse: parseAmplifier,
  },
];

/** The options that a file of numbers can give, each with the block that has it. */
const ARRAYS = [
  {
    slot: 'weighting',
    type: 'custom',
    name: 'weights',
    arrayShape: 'vector',
    help: "Use real or complex numbers as the subcarriers' weights. --columns weight=2 names their column of a table",
  },
  {
    slot: 'modulation',
    type: 'custom',
    name: 'points',
    arrayShape: 'vector',
    help: 'Use complex numbers, or two columns of their parts, as a constellation in the order of its labels',
  },
  {
    slot: 'reduction',
    type: 'precoding',
    name: 'matrix',
    arrayShape: 'matrix',
    help: 'Use a matrix for precoding, with a row for each data subcarrier',
  },
  {
    slot: 'reduction',
    type: 'slm',
    name: 'sequences',
    arrayShape: 'matrix',
    help: 'Use the rows of a matrix as the sequences of SLM',
  },
] as const;

type ArrayOption = (typeof ARRAYS)[number];

async function readArray(file: string, option: ArrayOption, table: TableOptions): Promise<unknown> {
  if (!isBinaryArray(file))
    return readAs(file, `a file of the ${option.name}`, (contents) => arrayInText(textIn(contents), option, table));
  if (table.columns !== undefined) refuseUnused('--columns', table.columns, `${file} is no table`);
  return arrayInBinary((await openFile(file)) ?? refuse('', `There is no file ${file}.`), option);
}

/** The types that were typed for a slot, as in `-m qpsk,custom` or `--reduction none,slm+clip`. */
function typedTypes(command: Command, slot: string): string[] | undefined {
  const typed = command.getOptionValue(slot) as string | undefined;
  return typed === undefined ? undefined : splitList(typed.replaceAll('+', ','));
}

/** Puts an array into the block of its slot. Of several typed types only one takes it, so each then has a curve. */
function withBlockArray(command: Command, draft: Draft, { slot, type, name }: ArrayOption, value: unknown): Draft {
  const [block, types = []] = [{ type, [name]: value }, typedTypes(command, slot)];
  if (types.length < 2 || draft.curves !== undefined) return withValueAt(draft, ['link', slot], block) as Draft;
  command.setOptionValue(slot, undefined);
  const curves = types.map((label) => ({ label, link: { [slot]: spelledLike(label, [type]) ? block : label } }));
  return { ...draft, curves };
}

/** A method's array goes the way of its own flag, to whichever curve has the method. Unless methods were typed, a missing one is added. */
function withMethodArray(command: Command, draft: Draft, { type, name }: ArrayOption, value: unknown): Draft {
  const prefixed = command.options.find(({ long }) => long === `--reduction-${name}`);
  command.setOptionValue(prefixed?.attributeName() ?? name, JSON.stringify(value));
  const [methods, typed] = [methodsOf(draft, 'reduction'), typedTypes(command, 'reduction')];
  const types = typed ?? methods.map((method) => longForm(method).type);
  if (types.some((method) => spelledLike(method, [type]))) return draft;
  if (typed)
    refuse(`--${name}-from`, `the file is for "${type}", which is not among the methods. Add it to --reduction.`);
  return withMethods(draft, 'reduction', type === 'precoding' ? [type, ...methods] : [...methods, type]);
}

/** Takes the items of some roles out of `--columns`, which may also serve a recording, another table or the interleaver. */
function takeColumns(command: Command, roles: readonly string[]): string | undefined {
  const items = choiceItems(command.getOptionValue('columns') as string | undefined);
  const roleOf = (item: string): string => bare(item.split('=')[0]);
  // A phase beside a magnitude is a recording's.
  const polar = items.some((item) => roleOf(item) === 'magnitude');
  const taken = items.filter(
    (item) => item.includes('=') && roles.includes(roleOf(item)) && !(polar && roleOf(item) === 'phase'),
  );
  if (taken.length === 0) return undefined;
  command.setOptionValue('columns', items.filter((item) => !taken.includes(item)).join() || undefined);
  return taken.join();
}

/** Gives a command the flags that read a block from a file. Returns what puts those blocks into an experiment. */
export function addListFlags(command: Command, blocks?: readonly string[]): (draft: Draft) => Promise<Draft> {
  const group = 'Blocks from files:';
  const flags = FROM_FILES.filter(({ slot }) => blocks?.includes(slot) ?? true).map((one) => ({
    ...one,
    option: new Option(`--${one.flag} <file>`, one.help).helpGroup(group),
  }));
  const arrays = ARRAYS.filter(({ slot }) => blocks?.includes(slot) ?? true).map((array) => ({
    array,
    option: new Option(`--${array.name}-from <file>`, `${array.help}. The file is .npy, .mat, .csv or .json`).helpGroup(
      group,
    ),
  }));
  for (const { option } of [...flags, ...arrays]) command.addOption(option);
  command.addOption(
    new Option(
      '--frequency-hz <number>',
      "The sweep to take, where the amplifier's table has several frequencies",
    ).helpGroup(group),
  );
  return async (draft) => {
    const { frequencyHz: typed, amplifierFrom } = command.opts<Partial<Record<string, string>>>();
    const frequencyHz = parseFields({ '--frequency-hz': tableOptions.frequencyHz }, { '--frequency-hz': typed })[
      '--frequency-hz'
    ];
    if (typed !== undefined && amplifierFrom === undefined)
      refuseUnused('--frequency-hz', frequencyHz, 'there is no --amplifier-from');
    const tableOptionsFor = (file: string, roles: readonly string[]): TableOptions => ({
      columns: takeColumns(command, roles),
      frequencyHz,
      onNote: (note) => inform(`${file}: ${note}`),
    });
    let edited = draft;
    for (const { array, option } of arrays) {
      const file = command.getOptionValue(option.attributeName()) as string | undefined;
      if (file === undefined) continue;
      const table = tableOptionsFor(file, array.name === 'weights' ? ['weight'] : []);
      const withArray = array.slot === 'reduction' ? withMethodArray : withBlockArray;
      edited = withArray(command, edited, array, await readArray(file, array, table));
    }
    for (const { slot, what, roles, parse, option } of flags) {
      const file = command.getOptionValue(option.attributeName()) as string | undefined;
      if (file === undefined) continue;
      const options = tableOptionsFor(file, roles);
      edited = withValueAt(
        edited,
        ['link', slot],
        await readAs(file, what, (contents) => parse(textIn(contents), options)),
      ) as Draft;
    }
    return edited;
  };
}
