import { unlessRefused } from '../../options/errors.ts';
import { buildLink, type Link } from '../../blocks/link.ts';
import { ABSENT, scientific } from '../../presentation/numbers.ts';
import type { Report } from '../../presentation/report.ts';
import type { PicrOutcome } from '../picr/outcome.ts';
import type { Measured } from '../view.ts';
import type { Method } from './auto.ts';
import { LEAST_EXCEEDANCES, supports } from './distribution.ts';
import { whyNoImportance } from './importance/index.ts';
import type { CcdfOutcome } from './outcome.ts';
import { defaultMoves } from './splitting/index.ts';
import { whyNoPopulation } from './splitting/population.ts';

export type Ccdf = Measured<CcdfOutcome | PicrOutcome>;

const NAMES: Readonly<Record<Method, string>> = {
  'monte-carlo': 'Monte Carlo',
  importance: 'importance sampling',
  splitting: 'splitting',
  exhaustive: 'every word',
};

export function wanted({ experiment }: Ccdf): number[] {
  return (experiment.measure.probabilities ?? [experiment.measure.probability]) as number[];
}

function ran(curve: Ccdf['curves'][number], { experiment }: Ccdf): Method {
  const method = String(curve.method ?? experiment.measure.method);
  return Object.hasOwn(NAMES, method) ? (method as Method) : 'monte-carlo';
}

/** The method that ran, in words. */
export function methodOf(curve: Ccdf['curves'][number], result: Ccdf): string {
  return NAMES[ran(curve, result)];
}

/** The method that reaches a level which is beyond a Monte Carlo sample, if one does on every curve. */
function deeperMethod(result: Ccdf): 'importance' | 'auto' | undefined {
  const { method, statistic, symbols, precisionDb } = result.experiment.measure;
  const beyond = wanted(result).some((probability) => probability < 0.5 && !supports(Number(symbols), probability));
  if (method !== 'monte-carlo' || !beyond || precisionDb !== undefined || statistic === 'sample') return undefined;
  if (result.curves.some(({ recording }) => recording)) return undefined;
  const links = result.curves.map(({ link }) => unlessRefused(() => buildLink(link)));
  const isWeighed = (link?: Link): boolean => link !== undefined && !whyNoImportance(link, statistic);
  const isSplit = (link?: Link): boolean => link !== undefined && !whyNoPopulation(link, defaultMoves(link));
  if (result.experiment.measure.type === 'ccdf' && links.every(isWeighed)) return 'importance';
  return links.every((link) => isWeighed(link) || isSplit(link)) ? 'auto' : undefined;
}

/** What the reader must know of how the curves were sampled, and what would reach the levels that are absent. */
export function samplingNotes(result: Ccdf): string[] {
  const used = (method: Method): boolean => result.curves.some((curve) => ran(curve, result) === method);
  const absent = (method: Method): number[] =>
    result.curves
      .filter((curve) => ran(curve, result) === method)
      .flatMap(({ levels }) => wanted(result).filter((p) => !levels.some(({ probability }) => probability === p)));
  const rarest = Math.min(...absent('monte-carlo').map((p) => Math.min(p, 1 - p)));
  const needed = Number((LEAST_EXCEEDANCES / rarest).toPrecision(2));
  const deeper = deeperMethod(result);
  return [
    used('exhaustive') && !result.complete && 'The words are taken in order, so a part of them is no fair sample.',
    used('importance') &&
      'Symbols lean towards peaks and are weighed back. Intervals come from the scatter of the weights.',
    absent('importance').length > 0 &&
      `${ABSENT} marks a level that too few symbols lie beyond. Run more, unless it is past the largest PAPR there is.`,
    used('splitting') &&
      'With splitting, intervals come from the scatter of independent populations. The result keeps the worst words met, which generate --worst sends.',
    rarest < 1 &&
      `${ABSENT} marks a level that the sample cannot support: probability p needs ${LEAST_EXCEEDANCES}/p symbols, which is ${scientific(needed)} for ${scientific(rarest)}.`,
    deeper === 'importance' && 'The method "importance" reaches it with this many: --method importance.',
    deeper === 'auto' && 'The method "auto" picks a way to reach it, such as splitting: --method auto.',
  ].filter((note) => note !== false);
}

export function samplingOffers(result: Ccdf): Report['offers'] {
  const method = deeperMethod(result);
  const label = method === 'importance' ? 'Reach it by importance sampling' : 'Reach it by the quickest method';
  return method ? [{ label, measure: { method } }] : [];
}
