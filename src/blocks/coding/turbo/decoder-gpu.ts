import { d } from 'typegpu';
import bcjrShader from '../../../../shaders/coding/turbo/bcjr.wgsl?raw';
import vectorsShader from '../../../../shaders/coding/turbo/checkpoints-vectors.wgsl?raw';
import singleShader from '../../../../shaders/coding/turbo/checkpoints-single.wgsl?raw';
import decideShader from '../../../../shaders/coding/turbo/decide.wgsl?raw';
import prepareShader from '../../../../shaders/coding/turbo/prepare.wgsl?raw';
import tilesShader from '../../../../shaders/coding/turbo/tiles.wgsl?raw';
import { wordCount } from '../../../gpu/graph/bits.ts';
import type { Program } from '../../../gpu/program.ts';
import { reading, wgsl, writing, type Externals, type Storage } from '../../../gpu/wgsl.ts';
import { inversePermutation, range } from '../../../theory/integers.ts';
import type { Decisions, SoftBits } from '../../stage.ts';
import { chooseTrellisPlan, trellisShape, type TrellisPlan } from '../trellis-plans.ts';
import { recursions } from './recursions.ts';
import { CONSTITUENT, MEMORY, type Turbo } from './turbo.ts';

/** The sizes that the decoder's shaders share. */
type Sizes = Readonly<Record<'ROWS' | 'LENGTH' | 'STEPS' | 'WINDOW' | 'DECISION_WORDS', number>>;

function sizesOf(rows: number, length: number, { lanes }: TrellisPlan): Sizes {
  // The steps whose forward metrics an invocation holds at once. It divides 32. Between lanes each costs five barriers.
  const WINDOW = lanes === 1 ? 8 : 4;
  const STEPS = WINDOW * Math.ceil((length + MEMORY) / WINDOW);
  return { ROWS: rows, LENGTH: length, STEPS, WINDOW, DECISION_WORDS: Math.ceil(STEPS / 32) };
}

function addIterations(program: Program, turbo: Turbo, plan: TrellisPlan, shared: Sizes & Externals): void {
  const { exact, scaling, lastScaling = scaling } = turbo;
  const { states } = CONSTITUENT;
  const { lanes, owned } = plan;
  const [WINDOWS, OWNED_VECTORS] = [shared.STEPS / shared.WINDOW, Math.ceil(owned / 4)];
  const sizes = { ...shared, WINDOWS, OWNED_VECTORS, LANES: lanes, OWNED: owned, STATES: states };
  const [shader, element, metrics] = owned >= 4 ? [vectorsShader, d.vec4f, 4] : [singleShader, d.f32, 1];
  const kept = program.scratch(element, (shared.ROWS * WINDOWS * states) / metrics);
  const bcjr = wgsl(bcjrShader, {
    ...sizes,
    AHEAD: Number(program.tuning.overlapsReads),
    ...recursions(plan, exact),
    parameter: program.parameters([scaling, lastScaling]),
    ...wgsl(shader, { ...sizes, checkpoints: writing(kept) }).pick('keepCheckpoint', 'checkpoint'),
  });
  program.kernel('bcjr', bcjr.get('run'), trellisShape(plan, shared.ROWS));
}

/** The decisions after each iteration, from those in the lower decoder's order. `externals` are those of decide.wgsl. */
export function decisionsIn(decisions: Storage, externals: Externals & { ROWS: number }, turbo: Turbo): Decisions {
  const { permutation, iterations } = turbo;
  const decided = range(iterations).map((ITERATION): Decisions => {
    const piece = wgsl(decideShader, { ...externals, ITERATION, decisions: reading(decisions) }).get('piece');
    return { rows: externals.ROWS, length: wordCount(permutation.length), piece };
  });
  return { ...decided[iterations - 1], earlier: decided.slice(0, -1) };
}

/** Adds the kernels of an exact turbo decoder. */
export function turboDecodeOnGpu(program: Program, { rows, llr }: SoftBits, turbo: Turbo): Decisions {
  const { permutation, sent, iterations } = turbo;
  const { length } = permutation;
  const plan = chooseTrellisPlan(program, 'bcjr', CONSTITUENT.states, rows);
  const sizes = { ...sizesOf(rows, length, plan), TEAMS: plan.teams, ITERATIONS: iterations, MEMORY };
  const { STEPS, DECISION_WORDS } = sizes;
  const orders = [inversePermutation(permutation), permutation];
  const shared = {
    ...sizes,
    ...wgsl(tilesShader, sizes).pick('address', 'parityAddress', 'priorAddress'),
    destinations: program.vectorTable(orders.flatMap((order) => range(STEPS).map((step) => order.at(step) ?? STEPS))),
    priors: writing(program.scratch(d.f32, rows * 2 * (STEPS + 1))),
  };
  const [systematics, parities] = [1, 2].map((streams) => program.scratch(d.vec4f, (rows * streams * STEPS) / 4));
  const channel = { llr, SENT: sent, systematics: writing(systematics), parities: writing(parities) };
  program.each('prepare', wgsl(prepareShader, { ...shared, ...channel }).get('visit'), rows, STEPS / 4);

  const decisions = program.scratch(d.u32, rows * iterations * DECISION_WORDS);
  const buffers = { systematics: reading(systematics), parities: reading(parities), decisions: writing(decisions) };
  addIterations(program, turbo, plan, { ...shared, ...buffers });

  return decisionsIn(decisions, shared, turbo);
}
