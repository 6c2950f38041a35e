import blindShader from '../../../../shaders/reduction/blind-slm.wgsl?raw';
import shader from '../../../../shaders/reduction/side-information.wgsl?raw';
import { lastAxis, rowAxes } from '../../../gpu/graph/axes.ts';
import type { Reals, Values } from '../../../gpu/graph/nodes.ts';
import { rowSums } from '../../../gpu/graph/reductions.ts';
import { computed } from '../../../gpu/graph/values.ts';
import type { Program } from '../../../gpu/program.ts';
import { complexArray, wgsl, type Binding, type Externals } from '../../../gpu/wgsl.ts';
import { conjugate, multiply, phasor, power, scale, subtract, type Complex } from '../../../theory/complex.ts';
import { range, sum } from '../../../theory/integers.ts';
import type { Constellation } from '../../modulation/constellation.ts';
import type { Estimate, TwinEstimate } from '../../stage.ts';
import type { ReductionContext, Signalling } from '../reduction.ts';
import { combinedDigits, nearestAxis, signallingExternals } from '../side-information.ts';

/** How a receiver without known side information finds the candidate of each row. */
export interface Detector {
  readonly signalling?: Signalling;
  /** The extra rotation, in turns, that the detector needs with each odd number of quarter turns. */
  readonly twist?: number;
  /** Adds kernels that write a word for each row. `rule` has the search's `quarterTurns`. */
  gpu(received: Estimate<Values, Reals>, detected: Binding, rule: Externals, program: Program): void;
  twin(received: TwinEstimate, row: number): number;
}

/** Reads the candidate's number, whose digits of 1 or 2 bits are the half or quarter turns of the signalling subcarriers. */
export function signalledCandidate(
  signalling: Signalling,
  digitBits: number,
  candidates: number,
  { antennas: { transmitters } }: ReductionContext,
): Detector {
  return {
    signalling,
    gpu(received, detected, _, program) {
      const sizes = { DIGIT_BITS: digitBits, ANTENNAS: transmitters, LAST_CANDIDATE: candidates - 1 };
      const module = wgsl(shader, { ...signallingExternals(signalling, received, program), ...sizes, detected });
      program.each('side-information', module.get('readRotation'), received.signal.rows, 1);
    },
    twin(received, row) {
      const digits = combinedDigits(signalling, received, row)
        .map((value) => multiply(value, phasor(-(row % transmitters) / 4)))
        .map((value) => (digitBits === 2 ? nearestAxis(value) : Number(value.re < 0)));
      return Math.min(sum(digits.map((digit, position) => digit * 2 ** (digitBits * position))), candidates - 1);
    },
  };
}

/** A quarter turn maps every constellation but BPSK onto itself. This extra rotation puts the points furthest from the originals. */
function twistFor({ family, points }: Constellation): number {
  if (points.length === 2) return 0;
  return family === 'psk' ? 0.5 / points.length : 1 / 8;
}

/**
 * The candidate whose rotation, undone, leaves the subcarriers nearest to the constellation, each weighted by its SNR
 * (Jayalath and Tellambura, IEEE Trans. Wireless Commun. 4(5), 2005).
 */
export function blindCandidate(
  candidates: number,
  quarterTurns: (candidate: number, position: number) => number,
  { constellation, pointFactors }: ReductionContext,
): Detector {
  const twist = twistFor(constellation);
  const distance = (value: Complex): number =>
    Math.min(...constellation.points.map((point) => power(subtract(value, point))));
  return {
    twist,
    gpu({ signal, noise }, detected, rule, program) {
      const cost = wgsl(blindShader, {
        input: signal,
        noise,
        factors: program.complexTable(pointFactors()),
        points: program.complexTable(constellation.axis),
        LEVELS: constellation.axis.length,
        BY_AXIS: constellation.family === 'qam',
        TWIST: complexArray([phasor(twist)]),
      }).get('costOfTwist');
      const costs = computed(signal.axes, cost);
      const term = wgsl(blindShader, { ...rule, costs, CANDIDATES: candidates }).get('term');
      const totals = rowSums(
        program,
        computed({ ...rowAxes(signal), candidate: candidates, ...lastAxis(signal) }, term),
      );
      program.each(
        'blind-decide',
        wgsl(blindShader, { totals, detected, CANDIDATES: candidates }).get('decide'),
        signal.rows,
        1,
      );
    },
    twin({ signal, noise }, row) {
      const costs = pointFactors().map((factor, position) => {
        if (power(factor) === 0) return 0;
        const value = scale(multiply(signal[row][position], conjugate(factor)), 1 / power(factor));
        const gained = distance(multiply(value, phasor(-1 / 4 - twist))) - distance(value);
        return (gained * power(factor)) / (noise(row, position) + 1e-20);
      });
      const metrics = range(candidates).map((candidate) =>
        sum(costs.map((cost, position) => cost * (quarterTurns(candidate, position) % 2))),
      );
      return metrics.indexOf(Math.min(...metrics));
    },
  };
}
