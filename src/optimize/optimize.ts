import type { Curve, Experiment, Result } from '../experiment/format.ts';
import { prepare } from '../experiment/prepare.ts';
import { archivingRunner, type ArchiveOptions } from '../run/archive.ts';
import type { Backend } from '../run/backend.ts';
import { selectBackend } from '../run/select.ts';
import { goodGeneratorSets } from '../theory/codes/search.ts';
import { freeDistance, makeTrellis } from '../theory/codes/trellis.ts';
import { codeSearchSpecOf, labelOf, type CodeSearchSpec, type Search } from './spec.ts';
import { bestBySpectrum, octal, screen, type Candidate } from './screen.ts';

export interface Optimization {
  /** False if it was stopped. */
  readonly complete: boolean;
  /** The link's own code; or without one, that with the best distances, in rising order. */
  readonly reference: readonly string[];
  /** The generator sets that were looked at, and whether those are all. */
  readonly examined: number;
  readonly exhaustive: boolean;
  readonly entrants: readonly Candidate[];
  /** The rounds of the race, and last the winner against the reference on a fresh seed. */
  readonly rounds: readonly Result<'compare'>[];
  /** Present if that last round shows a gain: its whole 95% interval is above 0. */
  readonly best?: { readonly generators: readonly string[]; readonly gains: Curve<'compare'>['gains'] };
}

/** The share of the samples that each round of the race takes. After each, the worse half leaves. */
const ROUNDS = [1 / 8, 1 / 2];

function entrantsOf(spec: CodeSearchSpec): Pick<Optimization, 'reference' | 'examined' | 'exhaustive' | 'entrants'> {
  const { outputs, constraintLength, slack, given, scope, measure } = spec;
  const own = given && { generators: given, freeDistance: freeDistance(makeTrellis(given)) };
  const { sets, ...effort } =
    own && scope === 'orders'
      ? { sets: [own], examined: 1, exhaustive: true }
      : goodGeneratorSets(outputs, constraintLength, slack, given);
  // The screen goes by the union bound on the BER, and a frame has about as many error events as wrong bits.
  const targetBer =
    measure.targetBer ?? Number(measure.targetBler) / spec.linkWith(octal(sets[0].generators)).code.dataBits;
  const rule = { ...spec, targetBer, weights: measure.weights };
  const start = own ?? bestBySpectrum(sets, rule);
  const reference = octal(start.generators);
  const entrants = screen(sets, start, rule).filter(({ generators }) => labelOf(generators) !== labelOf(reference));
  return { reference, ...effort, entrants: entrants.slice(0, spec.entrants) };
}

function withShare(
  experiment: Experiment<'compare'>,
  { measure }: CodeSearchSpec,
  share: number,
  seed: number,
): Experiment<'compare'> {
  const symbols = Math.ceil(Math.max(share * measure.symbols, 20 / measure.probability));
  const frameErrors = Math.ceil(share * measure.frameErrors);
  return { ...experiment, seed, measure: { ...(measure as object), type: 'compare', symbols, frameErrors } };
}

export async function optimizeOn(
  spec: CodeSearchSpec,
  backend: Backend,
  options: ArchiveOptions = {},
): Promise<Optimization> {
  const [runOne, field] = [archivingRunner(backend, options), entrantsOf(spec)];
  const rounds: Result<'compare'>[] = [];
  /** The codes by falling net gain. */
  const race = async (
    codes: readonly (readonly string[])[],
    share: number,
    seed: number,
  ): Promise<(readonly string[])[]> => {
    const experiment = withShare(spec.race([field.reference, ...codes]), spec, share, seed);
    const result = (await runOne(prepare(experiment))) as Result<'compare'>;
    rounds.push(result);
    const netOf = (code: readonly string[]): number =>
      result.curves.find(({ label }) => label === labelOf(code))?.gains.net?.db ?? -1e9;
    return codes.toSorted((a, b) => netOf(b) - netOf(a));
  };

  let left = field.entrants.map(({ generators }) => generators);
  for (const [round, share] of ROUNDS.entries()) {
    if (left.length < 2 || options.signal?.aborted) break;
    left = (await race(left, share, spec.seed + round)).slice(0, Math.ceil(left.length / 2));
  }
  if (left.length > 0 && !options.signal?.aborted) await race([left[0]], 1, spec.seed + ROUNDS.length);
  const complete = !options.signal?.aborted;
  const gains = complete ? rounds.at(-1)?.curves[1].gains : undefined;

  return {
    complete,
    ...field,
    rounds,
    best: gains?.net && gains.net.low > 0 ? { generators: left[0], gains } : undefined,
  };
}

/**
 * Searches for the convolutional code with the best net gain on an experiment's link, under its `compare` measure.
 * @throws InputError for anything that cannot be run, before any work.
 */
export async function optimize(
  experiment: Experiment<'compare'>,
  search: Search = {},
  options: ArchiveOptions = {},
): Promise<Optimization> {
  const spec = codeSearchSpecOf(experiment, search);
  return optimizeOn(spec, await selectBackend(options), options);
}
