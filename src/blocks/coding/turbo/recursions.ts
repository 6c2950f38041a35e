import poolShader from '../../../../shaders/coding/turbo/pool.wgsl?raw';
import shader from '../../../../shaders/coding/turbo/recursions.wgsl?raw';
import maxStarShader from '../../../../shaders/common/max-star.wgsl?raw';
import { wgsl, type Externals } from '../../../gpu/wgsl.ts';
import { stateExchange, type TrellisPlan } from '../trellis-plans.ts';
import { CONSTITUENT } from './turbo.ts';

/** What recursions.wgsl declares, for a plan's teams. */
export function recursions(plan: TrellisPlan, exact: boolean): Externals {
  const { states, generators } = CONSTITUENT;
  const sizes = { LANES: plan.lanes, TEAMS: plan.teams, OWNED: plan.owned, STATES: states };
  const maxStar = wgsl(maxStarShader, { EXACT: exact }).get('maxStar');
  return wgsl(shader, {
    ...sizes,
    ...stateExchange(states, plan).pick('publish', 'earlier'),
    FEEDBACK: generators[0],
    FORWARD: generators[1],
    maxStar,
    pooled: wgsl(poolShader, { ...sizes, maxStar }).get(plan.lanes > 1 ? 'pooled' : 'alone'),
  }).pick('Metrics', 'seat', 'forward', 'backward', 'normalised', 'inStateZero');
}
