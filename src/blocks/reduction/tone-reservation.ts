import { d } from 'typegpu';
import workgroupShader from '../../../shaders/reduction/tone-reservation-workgroup.wgsl?raw';
import shader from '../../../shaders/reduction/tone-reservation.wgsl?raw';
import type { Shape } from '../../gpu/graph/axes.ts';
import { rowPowers } from '../../gpu/graph/powers.ts';
import { mergeParts } from '../../gpu/graph/reductions.ts';
import { snapshot } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl, writing, type Externals } from '../../gpu/wgsl.ts';
import { refuse } from '../../options/errors.ts';
import { choice, integer, numbers, type Parsed } from '../../options/fields.ts';
import { nearest } from '../../options/phrases.ts';
import { prominence } from '../../options/prominence.ts';
import { meanPower, multiply, peakPower, power, scale, subtract, type Signal } from '../../theory/complex.ts';
import { clamp, modulo, range } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import { shuffled } from '../random.ts';
import type { Stage } from '../stage.ts';
import type { Grid } from '../waveform/grid.ts';
import { positionsOf } from '../waveform/layout.ts';
import { modulate } from '../waveform/ofdm.ts';
import { levelOf, levelOptions } from './level.ts';
import { defineReduction, patternOption, POWER_RATIO, type ReductionContext } from './reduction.ts';
import { chargedPass, twinChargedPass } from './rows.ts';

/** A single carrier starts from lower peaks than OFDM does. */
const DEFAULT_LEVEL_DB = { ofdm: 7, spread: 4 };
const SAMPLES_A_LANE = 16;
const SAMPLES_AN_INVOCATION = 64;

const options = {
  tones: integer(1, 65535).optional().describe('Subcarriers in use that carry no data. By default 1 in 16'),
  placement: choice('random', 'edges')
    .optional()
    .describe(
      'Where the tones lie. By default at random, but at the edges for SC-FDMA, whose band must stay in one piece',
    )
    .register(prominence, { applies: ({ reserved }) => reserved === undefined }),
  reserved: numbers(integer(-65536, 65536), 4096)
    .optional()
    .describe('The reserved subcarriers, in spacings from DC. Give these or their number'),
  ...levelOptions(`${DEFAULT_LEVEL_DB.ofdm}, or ${DEFAULT_LEVEL_DB.spread} for SC-FDMA`),
  peaks: integer(1, 256).default(16).describe('Iterations, each of which cancels the highest peak'),
  patternSeed: patternOption,
};
type Options = Parsed<typeof options>;

/** The positions of the subcarriers, from both edges of the band inwards in turn. */
function fromEdges({ frequencies, lowest, width }: Grid): number[] {
  const depth = (position: number): number =>
    Math.min(frequencies[position] - lowest, lowest + width - 0.5 - frequencies[position]);
  return range(frequencies.length).sort((a, b) => depth(a) - depth(b));
}

function reservedPositions(
  { tones, reserved, placement, patternSeed }: Options,
  { grid, waveform, signalled }: ReductionContext,
): number[] {
  const isTaken = (position: number): boolean =>
    Boolean(waveform.pilots?.has(position)) || Boolean(signalled?.has(position));
  const order = placement === 'edges' ? fromEdges(grid) : shuffled(grid.subcarriers, patternSeed, 'pattern');
  const free = order.filter((position) => !isTaken(position));
  if (reserved && tones !== undefined) refuse('tones', `${tones} is given as well as the list "reserved". Remove one.`);
  const count = reserved?.length ?? tones ?? Math.ceil(grid.subcarriers / 16);
  if (count >= free.length)
    refuse(
      reserved ? 'reserved' : 'tones',
      `${count} tones leave no subcarrier for data. ${nearest([free.length - 1])}`,
    );
  if (!reserved) return free.slice(0, count);
  const positions = positionsOf('reserved', reserved, grid);
  const taken = positions.findIndex(isTaken);
  if (taken >= 0) {
    const use = signalled?.has(positions[taken]) ? 'carries side information' : 'is a pilot';
    refuse(`reserved[${taken}]`, `${reserved[taken]} ${use}. Choose another subcarrier.`);
  }
  return positions;
}

/** Takes the highest peak down to a level with a shifted impulse, again and again (Tellado's gradient method). */
function cancelPeaks(signal: Signal, impulse: Signal, level: number, peaks: number): Signal {
  let samples = signal;
  for (let done = 0; done < peaks; done++) {
    const peak = peakPower(samples);
    const at = samples.findIndex((x) => power(x) === peak);
    const excess = scale(samples[at], Math.max(0, 1 - level / Math.sqrt(peak)));
    samples = samples.map((x, n) => subtract(x, multiply(excess, impulse[modulo(n - at, impulse.length)])));
  }
  return samples;
}

/** Cancels the peaks of rows in a buffer, in place: in one kernel, or on a CPU, where barriers are costly, in a few kernels a peak. */
function cancelPeaksOnGpu(program: Program, { rows, length }: Shape, peaks: number, externals: Externals): void {
  const inOneKernel = (): void => {
    const lanes = clamp(2 ** Math.ceil(Math.log2(length / SAMPLES_A_LANE)), 32, 256);
    const kernel = wgsl(workgroupShader, { ...externals, ROWS: rows, POINTS: length, LANES: lanes, PEAKS: peaks });
    program.kernel('reserve', kernel.get('run'), { workgroupSize: lanes, workgroupsPerFrame: rows });
  };
  const inRounds = (): void => {
    const columns = Math.ceil(length / SAMPLES_AN_INVOCATION);
    const shared = { ...externals, POINTS: length, COLUMNS: columns, states: writing(program.scratch(d.vec4f, rows)) };
    const module = wgsl(shader, shared);
    const sink = { reduce: { merge: module.get('merge'), finish: module.get('finish') } };
    program.each('reserve-start', module.get('start'), rows, 1);
    program.repeat(peaks + 1, () =>
      mergeParts(program, sink, { rows, length: columns }, (emit) =>
        program.each('reserve', wgsl(shader, { ...shared, emit }).get('cancel'), rows, columns),
      ),
    );
  };
  const plans = [
    { name: 'workgroup', add: inOneKernel },
    { name: 'rounds', add: inRounds, suitsCpu: true },
  ];
  program.choose(`tone-reservation of ${length}`, plans).add();
}

function stage(
  positions: readonly number[],
  { level, peaks }: { level: number; peaks: number },
  { waveform, grid }: ReductionContext,
): Stage<'symbols', 'symbols'> {
  const impulse = lazy(() => {
    const tones = grid.frequencies.map(() => ({ re: 0, im: 0 }));
    for (const position of positions) tones[position].re = Math.sqrt(grid.subcarriers) / positions.length;
    return modulate(tones, grid);
  });
  return {
    gpu(input, program) {
      const before = rowPowers(program, input);
      const signal = snapshot(program, waveform.gpu(input, program).output);
      const externals = {
        signal: signal.values,
        keep: signal.sink.consume,
        powers: before,
        impulse: program.complexTable(impulse()),
        parameter: program.parameters([level]),
      };
      cancelPeaksOnGpu(program, signal.values, peaks, externals);
      return chargedPass(program, before, waveform.inBand.gpu(signal.values, program));
    },
    twin(rows, frame) {
      const filled = waveform
        .twin(rows, frame)
        .output.map((signal) =>
          waveform.inBand.twin(cancelPeaks(signal, impulse(), level * Math.sqrt(meanPower(signal)), peaks)),
        );
      return twinChargedPass(rows, filled);
    },
  };
}

export const toneReservation = defineReduction({
  type: 'tone-reservation',
  help: 'Subcarriers set aside for a signal that cancels peaks',
  options,
  build(given, context) {
    const spread = context.waveform.precoder !== undefined;
    const placement = given.reserved ? undefined : (given.placement ?? (spread ? 'edges' : 'random'));
    const reserved = reservedPositions({ ...given, placement }, context);
    const { level, levelDb } = levelOf(given, DEFAULT_LEVEL_DB[spread ? 'spread' : 'ofdm']);
    const derived = { levelDb, placement, tones: given.reserved ? undefined : reserved.length };
    return {
      domain: 'symbols',
      stage: stage(reserved, { level, peaks: given.peaks }, context),
      reserved,
      transforms: given.peaks,
      metrics: [POWER_RATIO],
      derived,
      unused: {
        placement: given.reserved && 'the list "reserved" places the tones',
        patternSeed: placement !== 'random' && 'the tones do not lie at random',
      },
    };
  },
});
