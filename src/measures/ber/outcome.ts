// What the measure `ber` adds to a curve of a result.
import { type BerPoint, type BerTarget, type BlerTarget } from './points.ts';

export interface BerOutcome {
  /** By rising SNR. */
  readonly points: readonly BerPoint[];
  /** The SNR at each target BER that lies between measured points. */
  readonly targets: readonly BerTarget[];
  /** The SNR at each `targetBler` that lies between measured points. */
  readonly blerTargets?: readonly BlerTarget[];
  /** With spatial multiplexing: the points of each layer, which behind a precoder is a user. */
  readonly layers?: readonly (readonly BerPoint[])[];
  /** The points after each iteration of the decoder, from the same frames. The last are `points`. */
  readonly iterations?: readonly (readonly BerPoint[])[];
  readonly closedForm?: { readonly snrDb: readonly number[]; readonly ber: readonly number[] };
}
