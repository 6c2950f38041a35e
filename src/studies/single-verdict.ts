import type { Claim } from './study.ts';
import { SIGMAS, type Verdicts } from './verdicts.ts';

/** The keys of `reproduce --json` that fold both verdicts into one. Programs written for version 0.1.0 read them. */
export interface SingleVerdict {
  readonly verdict: 'agrees' | "paper's erratum" | 'paper underspecified' | 'MISS';
  /** The paper's tolerance, or where it prints nothing the independent value's. */
  readonly tolerance: number;
  /** Why the paper's number is not the one to expect, and the independent value. */
  readonly caveat?: { readonly kind: 'erratum' | 'underspecified'; readonly why: string; readonly expected: number };
}

export function singleVerdict(claim: Claim, { paperVerdict, failed }: Verdicts): SingleVerdict {
  const { paper, note, independent } = claim;
  const why = paper === undefined ? 'The paper prints no number.' : paperVerdict === 'agrees' ? undefined : note?.why;
  const kind = note?.reason === 'erratum' ? 'erratum' : 'underspecified';
  const excused = kind === 'erratum' ? "paper's erratum" : 'paper underspecified';
  return {
    verdict: failed ? 'MISS' : why ? excused : 'agrees',
    tolerance:
      paper === undefined && independent
        ? SIGMAS * independent.standardError + independent.resolution
        : (claim.tolerance ?? 0),
    caveat: why && independent ? { kind, why, expected: independent.value } : undefined,
  };
}
