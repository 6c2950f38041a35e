// What the measure `codebook` adds to a curve of a result.
import { type ListedWord } from '../measure.ts';
import { type Surface, type Thresholds } from './surface.ts';

/** A code that is small enough to hold. */
export interface HeldCode {
  readonly count: number;
  readonly rate: number;
  /** The largest PAR and PICR among the words. Absent without words. */
  readonly parDb?: number;
  readonly picrDb?: number;
  /** The minimum distances between words, with points of unit power. Absent with fewer than two. */
  readonly hammingDistance?: number;
  readonly euclideanDistance?: number;
  /** In alphabetical order. */
  readonly words: readonly ListedWord[];
}

export interface CodebookOutcome {
  /** The words that the count has searched: all of them, unless the run was stopped. */
  readonly samples: number;
  /** q^N */
  readonly total: number;
  /** The words under the thresholds. */
  readonly count: number;
  readonly rate: number;
  readonly best?: readonly ListedWord[];
  /** `surface`, `pareto` and `thresholds` cover all words, whatever the thresholds. */
  readonly surface?: Surface;
  readonly pareto?: readonly ListedWord[];
  readonly thresholds?: readonly Thresholds[];
  /** Absent, though asked for, where there are too many words or the count has not ended. */
  readonly codebook?: HeldCode;
  readonly subcode?: HeldCode;
}
