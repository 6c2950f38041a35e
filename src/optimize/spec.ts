import { buildLink, type Link } from '../blocks/link.ts';
import type { Experiment, FilledExperiment } from '../experiment/format.ts';
import { prepare } from '../experiment/prepare.ts';
import { withoutPreset } from '../experiment/presets.ts';
import { longForm } from '../options/component.ts';
import { refuse } from '../options/errors.ts';
import { choice, integer, isRecord, notAnObject, parseFields, spelledLike, type Parsed } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import { range } from '../theory/integers.ts';

export const searchOptions = {
  rate: choice('1/2', '1/3', '1/4', '1/5', '1/6', '1/7', '1/8')
    .optional()
    .describe("The rate, in place of the link's own generators"),
  constraintLength: integer(3, 9).optional().describe('The constraint length, likewise'),
  scope: choice('sets', 'orders')
    .default('sets')
    .describe("Search other generators too, or only the orders of the link's own"),
  slack: integer(0, 16).default(1).describe('How far under the best free distance a code may lie'),
  entrants: integer(1, 64).default(6).describe('Codes that pass the screen and race on the GPU'),
};
export type Search = Partial<Parsed<typeof searchOptions>>;

/** What is to be searched, checked. */
export interface CodeSearchSpec extends Parsed<typeof searchOptions> {
  readonly outputs: number;
  readonly constraintLength: number;
  /** Absent where only a rate and a length were given. */
  readonly given?: readonly number[];
  readonly measure: FilledExperiment<'compare'>['measure'];
  readonly seed: number;
  /** The comparison of some codes, the first of which is the reference. */
  race(codes: readonly (readonly string[])[]): Experiment<'compare'>;
  /** The link with another code, for what is worked out on its subcarriers: it has no front end. */
  linkWith(generators: readonly string[]): Link;
}

const MEASURE = {
  type: 'compare',
  aclr: false,
  snrDb: range(61).map((i) => i / 2 - 6),
  frameErrors: 2000,
  symbols: 4e5,
};

export function labelOf(generators: readonly string[]): string {
  return `(${generators.join(', ')})`;
}

export function codeSearchSpecOf(experiment: unknown, search: unknown): CodeSearchSpec {
  const options = parseFields(searchOptions, search);
  if (!isRecord(experiment)) refuse('', notAnObject({ input: experiment }));
  for (const key of ['curves', 'sweep']) {
    if (experiment[key] !== undefined)
      refuse(key, `${quote(experiment[key])} gives several links, and a search takes one. Remove it.`);
  }
  const { link: written = {} } = experiment;
  const link = withoutPreset(isRecord(written) ? written : refuse('link', notAnObject({ input: written })));
  const { type = 'convolutional', ...code } = link.code === undefined ? {} : longForm(link.code);
  if (!spelledLike(type, ['convolutional']))
    refuse('link.code', `the search is among convolutional codes, not ${quote(type)}. Use "convolutional".`);
  if ((code.puncturing ?? 'none') !== 'none')
    refuse('link.code.puncturing', `the search takes no ${quote(code.puncturing)}. Use "none".`);
  const bySize = (options.rate ?? options.constraintLength) !== undefined;
  if (bySize && (code.generators !== undefined || options.scope === 'orders'))
    refuse(
      'rate',
      `${quote(options.rate ?? options.constraintLength)} asks for any code of that size. Give generators or a size, not both.`,
    );

  const own = longForm(experiment.measure ?? 'compare');
  const measure: Record<string, unknown> = { ...MEASURE, ...(own.type === 'compare' && own) };
  if (measure.netGain === '3gpp')
    refuse('measure.netGain', '"3gpp" weighs no code by its PAPR, which is what the search does. Use "weighted".');
  const race = (codes: readonly (readonly string[] | undefined)[]): Experiment<'compare'> =>
    ({
      ...experiment,
      link: { ...link, code: { type, ...code } },
      curves: codes.map((generators) =>
        generators ? { label: labelOf(generators), link: { code: { generators } } } : {},
      ),
      measure,
    }) as Experiment<'compare'>;
  const { curves, experiment: filled } = prepare(race([undefined]));
  const { settings } = curves[0].link;
  const generators = (settings.code.generators as string[]).map((digits) => parseInt(digits, 8));
  return {
    ...options,
    outputs: options.rate ? Number(options.rate.slice(2)) : generators.length,
    constraintLength: options.constraintLength ?? 32 - Math.clz32(Math.max(...generators)),
    given: bySize ? undefined : generators,
    measure: filled.measure as CodeSearchSpec['measure'],
    seed: filled.seed,
    race,
    linkWith: (others) =>
      buildLink({ ...settings, frontEnd: [], channel: 'awgn', code: { type, ...code, generators: others } }),
  };
}
