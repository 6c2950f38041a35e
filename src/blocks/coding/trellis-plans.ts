import laneShader from '../../../shaders/coding/states-lane.wgsl?raw';
import workgroupShader from '../../../shaders/coding/states-workgroup.wgsl?raw';
import type { Candidate, Target } from '../../gpu/program.ts';
import { wgsl, type Module } from '../../gpu/wgsl.ts';
import { clamp, divisors } from '../../theory/integers.ts';

/** The workgroup memory that a decoder may use for a team, besides that of the exchange. */
const OTHER_TEAM_BYTES = 128;

/** How the states of a trellis are spread over invocations. */
export interface TrellisPlan extends Candidate {
  readonly owned: number;
  readonly lanes: number;
  readonly teams: number;
}

/** From one state an invocation to all of them, the default first: all on a CPU, and on hardware what its registers hold. */
export function trellisPlans(states: number, { software, workgroupBytes }: Target): TrellisPlan[] {
  const ideal = software ? states : Math.min(states, 16);
  return divisors(states)
    .sort((a, b) => Math.abs(Math.log2(a / ideal)) - Math.abs(Math.log2(b / ideal)))
    .map((owned) => {
      const lanes = states / owned;
      const fitting = lanes === 1 ? Infinity : Math.floor(workgroupBytes / (8 * (states + lanes) + OTHER_TEAM_BYTES));
      return {
        name: `${owned} a lane`,
        hopeless: software && lanes > 1,
        owned,
        lanes,
        teams: clamp(Math.floor((software ? 8 : 64) / lanes), 1, fitting),
      };
    });
}

/** How the lanes of a team see each other's metrics: `publish` and `earlier`, and `nominate` and `elected`. */
export function stateExchange(states: number, { owned, lanes, teams }: TrellisPlan): Module {
  return wgsl(lanes === 1 ? laneShader : workgroupShader, { STATES: states, OWNED: owned, LANES: lanes, TEAMS: teams });
}
