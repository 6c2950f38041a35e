import cutsShader from '../../../shaders/common/cuts.wgsl?raw';
import errorsShader from '../../../shaders/measures/errors.wgsl?raw';
import type { Link } from '../../blocks/link.ts';
import { rowSums } from '../../gpu/graph/reductions.ts';
import { computed } from '../../gpu/graph/values.ts';
import { MAX_CUTS } from '../../gpu/linker/link.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { range, sum } from '../../theory/integers.ts';
import { transmitterCost, type Job, type Tally } from '../measure.ts';
import { metricSums, type ReceiverMetrics } from './receiver-metrics.ts';

const COUNTERS = { FRAMES: 0, FRAMES_SQUARED: 1, BITS: 2, LOW_LOW: 3, LOW_HIGH: 4, HIGH_HIGH: 5 };
const SET = Object.keys(COUNTERS).length;
const COST_PER_SAMPLE = 60;

/** Errors in all, and the sum over the trials of the square of each one's errors. */
export interface Errors {
  readonly total: number;
  readonly squares: number;
}

/** The errors in one of a tally's sets: the final decisions, then those of each earlier iteration, then those of each layer. */
export function readErrors(tally: Tally, set = 0): Record<'frames' | 'bits', Errors> {
  const counters = tally.counters.subarray(set * SET);
  const { FRAMES, FRAMES_SQUARED, BITS, LOW_LOW, LOW_HIGH, HIGH_HIGH } = COUNTERS;
  return {
    frames: { total: counters[FRAMES], squares: counters[FRAMES_SQUARED] },
    bits: {
      total: counters[BITS],
      squares: counters[LOW_LOW] + 2 ** 17 * counters[LOW_HIGH] + 2 ** 32 * counters[HIGH_HIGH],
    },
  };
}

/** The decisions that a set of counters covers: how many iterations before the last, and which rows. */
interface Counted {
  readonly back: number;
  readonly firstRow: number;
  readonly rowStep: number;
}

function setsOf({ antennas: { layers, multiplexed } }: Link, iterations: number): Counted[] {
  return [
    ...range(iterations).map((back) => ({ back, firstRow: 0, rowStep: 1 })),
    ...range(multiplexed ? layers : 0).map((firstRow) => ({ back: 0, firstRow, rowStep: layers })),
  ];
}

/** Counts wrong bits and wrong frames, in the last few iterations. Its parameter is N0, for subcarriers of unit power. */
export function errorJob(link: Link, iterations = 1): Job & { readMetrics(tally: Tally): ReceiverMetrics } {
  const trip = link.roundTrip();
  const { firstDataBit, codewords } = trip;
  const sets = setsOf(link, iterations);
  const sums = metricSums(trip.metrics, sets.length * SET);
  const counters = sets.length * SET + sums.counters;
  return {
    counters,
    readMetrics: sums.read,
    cuttable: true,
    costPerFrame:
      COST_PER_SAMPLE * trip.samplesPerFrame +
      transmitterCost(link) +
      (codewords * link.code.dataBits * (link.code.facts?.().complexity ?? 0)) / 2,
    samplesPerFrame: codewords * link.antennas.layers,
    gpu(program) {
      const { sent, decided, metrics } = trip.gpu(program);
      const tallies = { ...wgsl(cutsShader, { VECTORS: MAX_CUTS / 4 }).pick('tallyOf'), COUNTERS: counters };
      sums.gpu(metrics, tallies, program);
      const errorsOfRows = [decided, ...(decided.earlier ?? []).toReversed()]
        .slice(0, iterations)
        .map(({ rows, length, piece }) => {
          const load = wgsl(errorsShader, { piece, sent, FIRST_DATA_BIT: firstDataBit }).get('pieceErrors');
          return rowSums(program, computed({ codeword: rows, piece: length }, load));
        });
      sets.forEach(({ back, firstRow, rowStep }, set) => {
        const visit = wgsl(errorsShader, {
          ...tallies,
          rowErrors: errorsOfRows[back],
          count: program.count,
          FIRST_COUNTER: set * SET,
          ROWS: sent.rows,
          FIRST_ROW: firstRow,
          ROW_STEP: rowStep,
        }).get('visit');
        program.each('errors', visit, 1, 1);
      });
    },
    twin(frame, tally, noiseDensity) {
      const { sent, decided, metrics } = trip.twin(frame, noiseDensity);
      sums.twin(metrics, frame, tally);
      const latestFirst = [decided, ...(decided.earlier ?? []).toReversed()];
      sets.forEach(({ back, firstRow, rowStep }, set) => {
        const wrong = latestFirst[back].flatMap((row, i) =>
          i % rowStep === firstRow ? sum(row.map((bit, position) => bit ^ sent[i][firstDataBit + position])) : [],
        );
        const [bits, frames] = [sum(wrong), wrong.filter(Boolean).length];
        const [low, high] = [bits & 0xffff, bits >> 16];
        [frames, frames ** 2, bits, low * low, low * high, high * high].forEach(
          (amount, counter) => (tally[set * SET + counter] += amount),
        );
      });
    },
  };
}
