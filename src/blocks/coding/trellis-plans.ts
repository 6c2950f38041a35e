import laneShader from '../../../shaders/coding/states-lane.wgsl?raw';
import workgroupShader from '../../../shaders/coding/states-workgroup.wgsl?raw';
import { FULL_DISPATCH, type Candidate, type KernelShape, type Program } from '../../gpu/program.ts';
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

/** The states that a GPU's registers hold: those of a whole trellis, and those of a lane that exchanges them. */
const MOST_OWNED = { alone: 64, inTeam: 16 };
/** With this many rows for each state, a row in each invocation is faster than teams that fill the GPU but wait at barriers. */
const ROWS_A_STATE = 64;

/**
 * From one state an invocation to all of them, the default first. The default is all states where barriers are costly, or else
 * what registers hold, or fewer where there are too few rows to keep a GPU busy.
 */
function trellisPlans(states: number, rowsAtOnce: number, { target, tuning }: Program): TrellisPlan[] {
  const { cheapBarriers, waveLanes } = tuning;
  const filling = 2 ** Math.floor(Math.log2((states * rowsAtOnce) / FULL_DISPATCH));
  const isAlone = !cheapBarriers || (states <= MOST_OWNED.alone && rowsAtOnce >= ROWS_A_STATE * states);
  const ideal = isAlone ? states : clamp(filling, 1, Math.min(states, MOST_OWNED.inTeam));
  return divisors(states)
    .sort((a, b) => Math.abs(Math.log2(a / ideal)) - Math.abs(Math.log2(b / ideal)))
    .map((owned) => {
      const lanes = states / owned;
      const fitting = Math.floor(target.workgroupBytes / (8 * (states + lanes) + OTHER_TEAM_BYTES));
      const teams = lanes === 1 ? waveLanes : clamp(Math.floor((2 * waveLanes) / lanes), 1, fitting);
      const impractical = cheapBarriers ? owned > MOST_OWNED.alone : lanes > 1;
      return { name: `${owned} a lane`, impractical, owned, lanes, teams };
    });
}

/** The shape of the kernel of a plan. */
export function trellisShape({ lanes, teams }: TrellisPlan, rows: number): KernelShape {
  return { workgroupSize: lanes * teams, workgroupsPerFrame: rows / teams, walksFrames: true };
}

/** Chooses the plan of a decoder that walks the trellis of each of a frame's rows. */
export function chooseTrellisPlan(program: Program, decoder: string, states: number, rows: number): TrellisPlan {
  return program.choose(`${decoder} ${states} states`, trellisPlans(states, rows * program.framesAtOnce, program));
}

/** How the lanes of a team see each other's metrics: `publish` and `earlier`, and `offerBestState` and `bestState`. */
export function stateExchange(states: number, { owned, lanes, teams }: TrellisPlan): Module {
  return wgsl(lanes === 1 ? laneShader : workgroupShader, { STATES: states, OWNED: owned, LANES: lanes, TEAMS: teams });
}
