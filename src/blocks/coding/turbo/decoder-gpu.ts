import { d } from 'typegpu';
import bcjrShader from '../../../../shaders/coding/turbo/bcjr.wgsl?raw';
import decideShader from '../../../../shaders/coding/turbo/decide.wgsl?raw';
import poolShader from '../../../../shaders/coding/turbo/pool.wgsl?raw';
import prepareShader from '../../../../shaders/coding/turbo/prepare.wgsl?raw';
import tilesShader from '../../../../shaders/coding/turbo/tiles.wgsl?raw';
import eitherShader from '../../../../shaders/common/either.wgsl?raw';
import type { Program } from '../../../gpu/program.ts';
import { reading, wgsl, writing, type Storage } from '../../../gpu/wgsl.ts';
import { inversePermutation, range } from '../../../theory/integers.ts';
import type { Decisions, SoftBits } from '../../stage.ts';
import { stateExchange, trellisPlans } from '../trellis-plans.ts';
import { CONSTITUENT, MEMORY, type Turbo } from './turbo.ts';

/** Adds the kernels of a turbo decoder. One compiled kernel does every half iteration, each on its own buffers. */
export function turboDecodeOnGpu(program: Program, { rows, llr }: SoftBits, turbo: Turbo): Decisions {
  const { permutation, sent, iterations, exact, scaling } = turbo;
  const { length } = permutation;
  const { states, generators } = CONSTITUENT;
  const plan = program.choose(`bcjr ${states} states`, trellisPlans(states, program.target));
  // The steps whose forward metrics an invocation holds at once. It divides 32. Between lanes each costs five barriers.
  const WINDOW = plan.lanes === 1 ? 8 : 4;
  // A CPU reads four beliefs almost as fast as one. A GPU writes them best where neighbouring rows' lie side by side.
  const GROUP = program.target.software ? 4 : 1;
  const steps = WINDOW * Math.ceil((length + MEMORY) / WINDOW);
  const sizes = {
    ROWS: rows,
    TEAMS: plan.teams,
    LANES: plan.lanes,
    OWNED: plan.owned,
    STATES: states,
    STEPS: steps,
    LENGTH: length,
    GROUP,
  };
  const shared = {
    ...sizes,
    MEMORY,
    DECISION_WORDS: Math.ceil(steps / 32),
    ...wgsl(tilesShader, sizes).pick('address', 'groupAddress', 'beliefAddress'),
  };

  const padded = (places: readonly number[]): number[] => range(steps).map((step) => places.at(step) ?? steps);
  const [upper, lower] = [inversePermutation(permutation), permutation].map((destinations) => ({
    channel: program.scratch(d.vec4f, (rows * steps) / 2),
    beliefs: program.scratch(d.f32, rows * (steps + GROUP)),
    destinations: program.quadTable(padded(destinations)).storage,
  }));
  const prepare = wgsl(prepareShader, {
    ...{ ...shared, llr, SENT: sent, origins: reading(lower.destinations) },
    ...{ upperChannel: writing(upper.channel), upperBeliefs: writing(upper.beliefs) },
    ...{ lowerChannel: writing(lower.channel), lowerBeliefs: writing(lower.beliefs) },
  });
  program.each('prepare', prepare.get('visit'), rows, steps / 4);

  const decisions = range(iterations).map(() => program.scratch(d.u32, rows * shared.DECISION_WORDS));
  const halves = range(2 * iterations).map((half): Record<string, Storage> => {
    const [own, other] = half % 2 === 0 ? [upper, lower] : [lower, upper];

    return { ...own, theirBeliefs: other.beliefs, decisions: decisions[half >> 1] };
  });
  const [first] = halves;
  const OWNED_QUADS = Math.ceil(plan.owned / 4);
  const either = wgsl(eitherShader, { EXACT: exact }).get('either');
  const bcjr = wgsl(bcjrShader, {
    ...{ ...shared, WINDOW, FEEDBACK: generators[0], FORWARD: generators[1], either },
    ...stateExchange(states, plan).pick('publish', 'earlier'),
    pooled: wgsl(poolShader, { ...sizes, either }).get('pooled'),
    ...{
      channel: reading(first.channel),
      beliefs: reading(first.beliefs, GROUP === 4 ? d.vec4f : d.f32),
      destinations: reading(first.destinations),
    },
    ...{
      scaling: program.complexTable([{ re: scaling, im: 0 }]),
      theirBeliefs: writing(first.theirBeliefs),
      decisions: writing(first.decisions),
    },
    ...{ WINDOWS: steps / WINDOW, OWNED_QUADS },
    checkpoints: writing(program.scratch(d.vec4f, (rows * plan.lanes * OWNED_QUADS * steps) / WINDOW)),
  });
  program.kernel('bcjr', bcjr.get('run'), {
    workgroupSize: plan.lanes * plan.teams,
    workgroupsPerFrame: rows / plan.teams,
  });
  program.again(halves.slice(1).map((half) => new Map(Object.keys(half).map((name) => [first[name], half[name]]))));

  const decided = decisions.map((words): Decisions => {
    const externals = { ...shared, decisions: reading(words), destinations: reading(upper.destinations) };
    return { rows, length: Math.ceil(length / 32), piece: wgsl(decideShader, externals).get('piece') };
  });
  return { ...decided[iterations - 1], earlier: decided.slice(0, -1) };
}
