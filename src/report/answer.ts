// The gist of a result, in one sentence.
import { isResultOf, type Curve, type Result } from '../experiment/format.ts';
import type { MeasureType } from '../measures/index.ts';
import { listed } from '../options/phrases.ts';
import { grouped, scientific } from '../presentation/numbers.ts';

const MOST_NAMED = 5;

function inDb(value: number): string {
  return `${value.toFixed(1)} dB`;
}

/** Such as "8.7 dB for Plain and 7.1 dB for SLM", of the curves that have the figure. */
function eachOf<Type extends MeasureType>(
  curves: readonly Curve<Type>[],
  figure: (curve: Curve<Type>) => string | undefined,
): string {
  const items = curves.flatMap((curve) => {
    const own = figure(curve);
    return own === undefined ? [] : curves.length > 1 ? `${own} for “${curve.label}”` : own;
  });
  return listed(items.length > MOST_NAMED ? [...items.slice(0, MOST_NAMED), 'so on'] : items, 'and');
}

/** The values that all of some lists have. */
function common(lists: readonly (readonly number[])[]): number[] {
  return (lists.at(0) ?? []).filter((value) => lists.every((list) => list.includes(value)));
}

function ofCcdf({ experiment, curves }: Result<'ccdf'>): string | undefined {
  const rarest = Math.min(...common(curves.map(({ levels }) => levels.map(({ probability }) => probability))));
  if (!Number.isFinite(rarest)) return undefined;
  const levels = eachOf(curves, (curve) =>
    inDb(curve.levels.find(({ probability }) => probability === rarest)?.db ?? NaN),
  );
  const quantity = experiment.measure.statistic === 'sample' ? "a sample's power over the mean" : "a symbol's PAPR";
  return `With a probability of ${scientific(rarest)}, ${quantity} exceeds ${levels}.`;
}

function ofBer({ curves }: Result<'ber'>): string | undefined {
  const counted = curves.map(({ points }) => points.filter(({ bitErrors }) => bitErrors > 0));
  const highest = Math.max(...common(counted.map((points) => points.map(({ snrDb }) => snrDb))));
  if (!Number.isFinite(highest)) return undefined;
  const rates = eachOf(curves, ({ points }) => scientific(points.find(({ snrDb }) => snrDb === highest)?.ber ?? NaN));
  return `At an SNR of ${highest} dB the BER is ${rates}.`;
}

function ofBackoff({ curves }: Result<'backoff'>): string {
  const reductions = eachOf(curves, ({ mpr }) => (mpr?.db === undefined ? undefined : inDb(mpr.db)));
  if (reductions) return `The maximum power reduction is ${reductions}.`;
  const least = Math.min(...curves.map(({ required }) => required?.outputBackoffDb ?? Infinity));
  const best = curves.find(({ required }) => required?.outputBackoffDb === least);
  if (!best) return 'No back-off that was tried meets the limits.';
  const needed = eachOf(curves, ({ required }) => required && inDb(required.outputBackoffDb));
  return `The limits need an output back-off of ${needed}${curves.length > 1 ? `, so “${best.label}” may send the most` : ''}.`;
}

function ofComparison({ curves }: Result<'compare'>): string | undefined {
  const gaining = curves.filter(({ rank }) => rank !== undefined).sort((a, b) => Number(a.rank) - Number(b.rank));
  const gains = eachOf(gaining.slice(0, 3), ({ gains: { net } }) => net && inDb(net.db));
  return gains ? `The highest net gains are ${gains}.` : undefined;
}

/** Nothing for a result that is not whole, or that has no figure to state. */
export function answerOf(result: Result): string | undefined {
  if (!result.complete || result.shard) return undefined;
  const stating = (start: string, figures: string): string | undefined =>
    figures ? `${start} ${figures}.` : undefined;
  if (isResultOf(result, 'ccdf')) return ofCcdf(result);
  if (isResultOf(result, 'ber')) return ofBer(result);
  if (isResultOf(result, 'backoff')) return ofBackoff(result);
  if (isResultOf(result, 'compare')) return ofComparison(result);
  if (isResultOf(result, 'spectrum'))
    return stating(
      'The ACLR is',
      eachOf(result.curves, ({ aclrDb }) => aclrDb && inDb(aclrDb.value)),
    );
  if (isResultOf(result, 'codebook'))
    return stating(
      'The words under the thresholds are',
      eachOf(result.curves, ({ count, total }) => `${grouped(count)} of ${grouped(total)}`),
    );
  if (isResultOf(result, 'analyze'))
    return stating(
      'The recording has',
      eachOf(result.curves, ({ samples, peakToAverageDb: db }) =>
        db === undefined ? undefined : `${grouped(samples)} samples, whose peak lies ${inDb(db)} over their mean power`,
      ),
    );
  return undefined;
}
