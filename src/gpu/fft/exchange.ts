import laneShader from '../../../shaders/fft/lane.wgsl?raw';
import subgroupShader from '../../../shaders/fft/subgroup.wgsl?raw';
import type { Sink } from '../graph/nodes.ts';
import { reducer } from '../graph/reductions.ts';
import { wgsl, type Externals } from '../wgsl.ts';
import { codelet } from './codelet.ts';
import { fftExternals, rampSteps, type Fft } from './first-pass.ts';
import { isPadded } from './plan.ts';
import type { Team } from './team-bits.ts';
import { workgroupPasses } from './workgroup.ts';

const HOOKS = ['setUp', 'toSamples', 'fromSamples', 'timeOf', 'holds', 'combine', 'broadcast', 'allGaveUp'];

/** The passes after the first, which depend on how the lanes of a team exchange values. */
export interface Exchange {
  /** The externals that kernels.wgsl needs for the passes. */
  readonly hooks: Externals;
  /** Overrides of first-pass.wgsl's externals. */
  readonly firstPass?: Externals;
  /** The rows that a team takes in turn. */
  readonly turns: number;
}

/** What an exchange must know of the kernel's sink. */
export type SinkTraits = Pick<Sink, 'reduce' | 'ignoresPhase'>;

function withinLane(fft: Fft): Exchange {
  return { hooks: { ...wgsl(laneShader, fftExternals(fft)).pick(...HOOKS), SLOTS: fft.plan.radices[0] }, turns: 1 };
}

function throughSubgroup(fft: Fft, sink: SinkTraits): Exchange {
  const [radix, lanes] = fft.plan.radices;
  const [share, padded] = [Math.ceil(radix / lanes), isPadded(fft.plan)];
  const module = wgsl(subgroupShader, {
    ...fftExternals(fft),
    ...reducer(sink),
    LANES: lanes,
    LEVELS: sink.reduce ? Math.log2(lanes) : 0,
    SHARE: share,
    SLOTS: share * lanes,
    PADDED: padded,
    ROTATING_BITS: padded ? Math.log2(lanes) : 0,
    SHARED_STEPS: rampSteps(fft),
    IGNORES_PHASE: sink.ignoresPhase ?? false,
    dftAcross: codelet(lanes, fft.program.target),
  });
  return {
    hooks: { ...module.pick(...HOOKS), SLOTS: share * lanes },
    firstPass: { twist: module.get('twist'), steps: module.get('steps'), RAMPS_COLUMNS: true },
    turns: 16,
  };
}

function throughWorkgroup(fft: Fft, sink: SinkTraits, team: Team): Exchange {
  return { hooks: workgroupPasses(fft, sink, team), turns: 2 };
}

export function exchangeOf(fft: Fft, sink: SinkTraits, team: Team): Exchange {
  return { lane: withinLane, subgroup: throughSubgroup, workgroup: throughWorkgroup }[team.exchange](fft, sink, team);
}
