import laneShader from '../../../shaders/fft/lane.wgsl?raw';
import subgroupsShader from '../../../shaders/fft/merge-subgroups.wgsl?raw';
import treeShader from '../../../shaders/fft/merge-tree.wgsl?raw';
import subgroupShader from '../../../shaders/fft/subgroup.wgsl?raw';
import teamShader from '../../../shaders/fft/team.wgsl?raw';
import firstShader from '../../../shaders/fft/workgroup-first.wgsl?raw';
import nextShader from '../../../shaders/fft/workgroup-next.wgsl?raw';
import workgroupShader from '../../../shaders/fft/workgroup.wgsl?raw';
import { clamp, product } from '../../theory/integers.ts';
import { storedBits, teamBits, type Team } from '../bits.ts';
import { nothing, reducer } from '../values.ts';
import { wgsl, type Declaration, type Externals, type Module } from '../wgsl.ts';
import { codelet } from './codelet.ts';
import { laterPasses, openingConstants, openingPass, rampSteps, rootTable, type Fft } from './passes.ts';
import { isPadded, PADDED, paddedPoints, rowsThatFit } from './plan.ts';

/** Each team of a workgroup takes a turn at the subgroup operations, so many small teams would lose by them. */
const LEAST_SUBGROUP_LANES = 16;

/** The part of a fused kernel that depends on how its lanes exchange values: the hooks of `team.wgsl`. */
interface Exchange {
  readonly module: Module;
  readonly complete: Declaration;
  readonly combine: Declaration;
  readonly opening?: Externals;
  readonly turns: number;
}

function withinLane(_: Fft, externals: Externals): Exchange {
  const module = wgsl(laneShader, externals);
  return { module, complete: module.get('complete'), combine: module.get('combine'), turns: 1 };
}

function throughSubgroup(fft: Fft, externals: Externals): Exchange {
  const [radix, lanes] = fft.plan.radices;
  const [share, padded] = [Math.ceil(radix / lanes), isPadded(fft.plan)];
  const module = wgsl(subgroupShader, {
    ...externals,
    ...{ SHARE: share, SLOTS: share * lanes, PADDED: padded, TURNING_BITS: padded ? Math.log2(lanes) : 0 },
    SHARED_STEPS: rampSteps(fft),
    IGNORES_PHASE: fft.sink.ignoresPhase ?? false,
    roots: rootTable(fft.program, fft.points),
    dftAcross: codelet(lanes),
  });
  const opening = { twist: module.get('twist'), STEPS: module.get('steps') };
  return { module, complete: module.get('complete'), combine: module.get('combine'), opening, turns: 16 };
}

/** How a team's summaries meet in workgroup memory: through a tree, or with a subgroup's own reductions first. */
function merging({ program, plan: { columns: lanes }, sink: { reduce } }: Fft, externals: Externals): Declaration {
  const tree = (): Module => wgsl(treeShader, { ...externals, LEVELS: reduce ? Math.ceil(Math.log2(lanes) / 4) : 0 });
  const overSubgroup = reduce?.overSubgroup;
  if (!overSubgroup || !program.target.subgroups || lanes < LEAST_SUBGROUP_LANES) return tree().get('combine');
  const subgroups = (): Module =>
    wgsl(subgroupsShader, { ...externals, overSubgroup, MARK_WORDS: Math.ceil(lanes / 32) });
  const ways = [
    { name: 'tree', module: tree },
    { name: 'subgroups', module: subgroups, hopeless: program.target.software },
  ];
  return program.choose(`peak of ${lanes} lanes`, ways).module().get('combine');
}

function throughWorkgroup(fft: Fft, externals: Externals): Exchange {
  const piece = product(fft.plan.radices);
  const module = wgsl(workgroupShader, { ...externals, PIECE: piece, PADDED, TEAM_POINTS: paddedPoints(piece) });
  let passes = wgsl(firstShader, { ...externals, write: module.get('write') });
  for (const { radix, butterfly } of laterPasses(fft, module)) {
    const earlierPasses = passes.get('complete');
    passes = wgsl(nextShader, { ...externals, earlierPasses, butterfly, BUTTERFLIES: piece / radix });
  }
  return {
    module,
    complete: passes.get('complete'),
    combine: merging(fft, { ...externals, ...module.pick('leave', 'leftBy', 'ownTeam') }),
    turns: 2,
  };
}

function teamOf(fft: Fft, exchange: Team['exchange']): Team {
  const { target } = fft.program;
  const lanes = fft.plan.columns;
  const wanted = Math.floor((target.software ? 16 : 128) / lanes);
  const most = { lane: wanted, subgroup: 1, workgroup: rowsThatFit(fft.plan, fft, target) }[exchange];
  return { exchange, lanes, teamsPerWorkgroup: clamp(wanted, 1, most) };
}

/** Adds one kernel that takes each row from its bits to the sink, with no signal in global memory. */
export function addFusedKernel(fft: Fft, kind: Team['exchange']): void {
  const { program, input, sink } = fft;
  const team = teamOf(fft, kind);
  const { lanes, teamsPerWorkgroup } = team;
  const externals = {
    ...openingConstants(fft),
    ...reducer(sink),
    consume: sink.consume,
    LANES: lanes,
    TEAMS: teamsPerWorkgroup,
    LEVELS: sink.reduce ? Math.ceil(Math.log2(lanes)) : 0,
  };
  const exchange = { lane: withinLane, subgroup: throughSubgroup, workgroup: throughWorkgroup }[kind](fft, externals);

  const ownBits = fft.plan.makesBits && input.ownBits ? teamBits(input.ownBits, team) : undefined;
  const load = input.load((bits) =>
    ownBits && bits === input.ownBits ? ownBits.get('word') : storedBits(program)(bits),
  );

  const kernel = wgsl(teamShader, {
    ...externals,
    ROWS: input.rows,
    TURNS: exchange.turns,
    prepare: (ownBits ?? nothing).get('prepare'),
    ...openingPass(fft, load, exchange.opening),
    setUp: exchange.module.get('setUp'),
    complete: exchange.complete,
    combine: exchange.combine,
  });
  program.kernel('fft', kernel.get('run'), {
    workgroupSize: lanes * teamsPerWorkgroup,
    workgroupsPerFrame: input.rows / (teamsPerWorkgroup * exchange.turns),
  });
}
