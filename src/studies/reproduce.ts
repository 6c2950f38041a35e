import type { Curve, Result } from '../experiment/format.ts';
import { prepare } from '../experiment/prepare.ts';
import { withSamplesTimes } from '../experiment/result.ts';
import type { MeasureType } from '../measures/index.ts';
import type { Backend } from '../run/backend.ts';
import { runPrepared, type RunOptions } from '../run/run.ts';
import { judge, type Claim, type Exhibit, type Finding, type Study, type Verdict } from './study.ts';

const QUICK_SHARE = 0.1;

export interface Ruling extends Omit<Claim, 'find' | 'beside'> {
  readonly beside?: { readonly what: string; readonly crestlab?: Finding };
  readonly crestlab?: Finding;
  readonly verdict: Verdict;
}

export interface Reproduction {
  readonly study: string;
  readonly citation: string;
  /** False if it was stopped; `claims` then has those that had been settled. */
  readonly complete: boolean;
  readonly claims: readonly Ruling[];
}

export interface ReproduceOptions extends RunOptions {
  /** A tenth of the samples. */
  readonly quick?: boolean;
  /** Only the claims whose place in the paper is this, and only the experiments that they need; or the exhibit of this name. */
  readonly only?: string;
  readonly onResult?: (exhibit: Exhibit, result: Result) => void;
}

/** Runs the experiments of a study, and judges its claims. */
export async function reproduce(study: Study, backend: Backend, options: ReproduceOptions = {}): Promise<Reproduction> {
  const { quick, only, onResult, signal } = options;
  const results = new Map<Exhibit, Result>();
  const resultOf = async (exhibit: Exhibit): Promise<Result> => {
    let result = results.get(exhibit);
    if (!result) {
      const whole = prepare(exhibit.experiment);
      const prepared = quick && !exhibit.whole ? prepare(withSamplesTimes(whole.experiment, QUICK_SHARE)) : whole;
      result = await runPrepared(prepared, backend, options);
      signal?.throwIfAborted();
      results.set(exhibit, result);
      onResult?.(exhibit, result);
    }
    return result;
  };
  const curveOf = async <Type extends MeasureType>(exhibit: Exhibit<Type>, label: string): Promise<Curve<Type>> => {
    const curve = (await resultOf(exhibit)).curves.find((candidate) => candidate.label === label);
    if (!curve) throw new Error(`The experiment ${exhibit.name} has no curve "${label}".`);
    return curve as unknown as Curve<Type>;
  };

  const claims: Ruling[] = [];
  try {
    for (const claim of study.claims.filter(({ where }) => where === (only ?? where))) {
      const { where, what, paper, tolerance, caveat, isRate } = claim;
      const crestlab = await claim.find(curveOf);
      const beside = claim.beside && { what: claim.beside.what, crestlab: await claim.beside.find(curveOf) };
      claims.push({ where, what, paper, tolerance, caveat, isRate, crestlab, beside, verdict: judge(claim, crestlab) });
    }
    for (const exhibit of study.exhibits.filter(({ name }) => name === (only ?? name))) await resultOf(exhibit);
  } catch (error) {
    if (!signal?.aborted) throw error;
  }
  return { study: study.name, citation: study.citation, complete: !signal?.aborted, claims };
}
