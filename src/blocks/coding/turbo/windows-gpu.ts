import { d } from 'typegpu';
import cellsShader from '../../../../shaders/coding/turbo/cells.wgsl?raw';
import prepareShader from '../../../../shaders/coding/turbo/prepare.wgsl?raw';
import shader from '../../../../shaders/coding/turbo/windows.wgsl?raw';
import type { Program } from '../../../gpu/program.ts';
import { usableWorkgroupBytes } from '../../../gpu/target.ts';
import { f32, wgsl, writing, type External } from '../../../gpu/wgsl.ts';
import { inversePermutation, range } from '../../../theory/integers.ts';
import type { Decisions, SoftBits } from '../../stage.ts';
import { decisionsIn } from './decoder-gpu.ts';
import { MOST_IN_F16, TRAINING_STEPS } from './decoder.ts';
import { recursions } from './recursions.ts';
import { CONSTITUENT, MEMORY, type Turbo } from './turbo.ts';

/** A window is an invocation, and WebGPU promises a workgroup of this many. */
export const MOST_WINDOWS = 256;

const ALL_STATES_IN_A_LANE = { name: '', owned: CONSTITUENT.states, lanes: 1, teams: 1 };

/** Adds the kernel of a turbo decoder in parallel windows of some steps. */
export function decodeInWindows(program: Program, { rows, llr }: SoftBits, turbo: Turbo, steps: number): Decisions {
  const { permutation, sent, iterations, exact, scaling, lastScaling = scaling, inF16 } = turbo;
  const { length } = permutation;
  const lanes = Math.ceil(length / steps);
  const [form, element] = inF16 ? ['Narrow', d.u32] : ['Wide', d.vec2f];
  const fits = d.sizeOf(element) * length + 4 * CONSTITUENT.states * lanes <= usableWorkgroupBytes(program.target);
  const homes = [...(fits ? [{ name: 'on the chip' }] : []), { name: 'in a buffer' }];
  const onChip = program.choose(`turbo cells of ${length}`, homes).name === 'on the chip';

  const sizes = { ROWS: rows, LENGTH: length, ITERATIONS: iterations, DECISION_WORDS: (lanes * steps) / 32 };
  const decisions = program.scratch(d.u32, rows * iterations * sizes.DECISION_WORDS);
  const cell = wgsl(cellsShader, { MOST_IN_F32: f32(1e18), MOST_IN_F16: f32(MOST_IN_F16) });
  const bySteps = (order: readonly number[]): number[] =>
    range(steps).flatMap((step) => range(lanes).map((lane) => order.at(lane * steps + step) ?? 0));
  const externals: Record<string, External> = {
    ...sizes,
    ...recursions(ALL_STATES_IN_A_LANE, exact),
    MEMORY,
    LANES: lanes,
    STEPS: steps,
    TRAINING: TRAINING_STEPS,
    ROW_CELLS: onChip ? 0 : length,
    Cell: cell.get(form),
    packed: cell.get(`packed${form}`),
    unpacked: cell.get(`unpacked${form}`),
    stepOf: wgsl(prepareShader, { llr, SENT: sent, LENGTH: length, MEMORY }).get('stepOf'),
    bits: program.wordTable([range(length), permutation].flatMap(bySteps)),
    parities: writing(program.scratch(d.f32, rows * 2 * steps * lanes)),
    decisions: writing(decisions),
    parameter: program.parameters([scaling, lastScaling]),
  };
  const kernel = wgsl(shader, externals);
  externals.cells = onChip ? kernel.get('onChip') : writing(program.scratch(element, rows * length));
  program.kernel('bcjr', kernel.get('run'), { workgroupSize: lanes, workgroupsPerFrame: rows });

  const destinations = program.vectorTable(inversePermutation(permutation));
  return decisionsIn(decisions, { ...sizes, STEPS: lanes * steps, destinations }, turbo);
}
