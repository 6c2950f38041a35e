import shader from '../../shaders/measures/evm.wgsl?raw';
import type { Frame } from '../blocks/frame.ts';
import type { Link } from '../blocks/link.ts';
import type { OnGpu, OnTwin, TwinEstimate } from '../blocks/stage.ts';
import type { Transmission } from '../blocks/transmission.ts';
import type { Values } from '../gpu/graph/nodes.ts';
import { times } from '../gpu/graph/values.ts';
import type { Program } from '../gpu/program.ts';
import { wgsl } from '../gpu/wgsl.ts';
import { multiply, power, subtract, toDb, ZERO, type Complex, type Signal } from '../theory/complex.ts';
import { range, rootMeanSquare, sum } from '../theory/integers.ts';
import { antennasApart, gridOf } from './measure.ts';
import type { Sums } from './sums.ts';

// The sums behind an EVM, from a signal analyser's equalised subcarriers.

const POINTS_AN_INVOCATION = 64;

/** Σ|X|², Σ|Y|² and Σ|Y − X|², for each FFT window. */
export const EVM_SUMS = 3;

/** The error power after the best real gain, over the signal's, from the sums of |X|², |Y|² and |Y − X|². */
export function errorRatio([sent, received, error]: readonly number[]): number {
  // With E = Y − X, the best gain is 1 + Re(E·X*)/|X|².
  const overlap = (received - sent - error) / 2;
  return (error - overlap ** 2 / sent) / ((1 + overlap / sent) ** 2 * sent);
}

/** The EVM in dB of the worst of some FFT windows, whose sums follow each other from a first quantity on. */
export function worstEvmDb(mean: (quantity: number) => number, windows: number, first = 0): number {
  const ratioOf = (window: number): number =>
    errorRatio(range(EVM_SUMS).map((i) => mean(first + EVM_SUMS * window + i))) || 0;
  return toDb(Math.max(...range(windows).map(ratioOf)));
}

/**
 * The factors that undo any window, where the error is taken on the subcarriers and not on the mapper's points: an antenna behind
 * a precoder has no points of its own, and a widely linear receiver would hide half of the error.
 */
function subcarrierFactors(link: Link): Signal | undefined {
  const { antennas, precoder, layout, shaping } = link;
  if (!antennas.precode && !precoder?.widelyLinear) return undefined;
  const factors = new Array<Complex>(gridOf(link).subcarriers).fill(ZERO);
  const window = shaping?.window ?? layout.positions.map(() => 1);
  const rms = rootMeanSquare(window);
  layout.positions.forEach((position, k) => (factors[position] = { re: window[k] && rms / window[k], im: 0 }));
  return factors;
}

/** Adds the EVM_SUMS of one FFT window to a tally, from the quantity `first` on. */
export interface ErrorVectors {
  gpu(
    sent: Transmission<OnGpu, Values>,
    equalised: OnGpu['symbols']['received'],
    first: number,
    program: Program,
  ): void;
  twin(
    sent: Transmission<OnTwin, readonly number[]>,
    equalised: TwinEstimate,
    first: number,
    frame: Frame,
    tally: Float64Array,
  ): void;
}

/** The sums of antennas that count apart lie `stride` quantities from each other. */
export function errorVectors(link: Link, sums: Sums, stride = 0): ErrorVectors {
  const [factors, antennas] = [subcarrierFactors(link), antennasApart(link)];
  return {
    gpu({ at, toPoints }, equalised, first, program) {
      const reference = program.once(at, () => (factors ? times(program, at.symbols(), factors) : at.points()));
      const columns = Math.ceil(reference.length / POINTS_AN_INVOCATION);
      const kernel = wgsl(shader, {
        sent: reference,
        measured: factors ? times(program, equalised.signal, factors) : toPoints(equalised).signal,
        accumulate: sums.gpu(program),
        FIRST_QUANTITY: first,
        LENGTH: reference.length,
        COLUMNS: columns,
        ROWS: reference.rows,
        ANTENNAS: antennas,
        STRIDE: stride,
      });
      program.each('evm', kernel.get('visit'), reference.rows, columns);
    },
    twin({ at, toPoints }, equalised, first, frame, tally) {
      const [reference, measured] = factors
        ? [at.symbols(), equalised.signal].map((rows) => rows.map((row) => row.map((x, k) => multiply(x, factors[k]))))
        : [at.points(), toPoints(equalised).signal];
      const errors = measured.map((own, row) => own.map((y, k) => subtract(y, reference[row][k])));
      [reference, measured, errors].forEach((rows, i) =>
        rows.forEach((own, row) => sums.twin(tally, frame, first + (row % antennas) * stride + i, sum(own.map(power)))),
      );
    },
  };
}
