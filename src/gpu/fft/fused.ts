import kernelsShader from '../../../shaders/fft/kernels.wgsl?raw';
import { clamp } from '../../theory/integers.ts';
import type { Values } from '../graph/nodes.ts';
import { nothing } from '../graph/reductions.ts';
import { fromWords, ownBitsOf } from '../graph/values.ts';
import { wgsl, type Externals } from '../wgsl.ts';
import { exchangeOf, type SinkTraits } from './exchange.ts';
import { fftExternals, firstPass, type Fft } from './first-pass.ts';
import { foldedFirstPass } from './folded.ts';
import { isWide, rowsThatFit } from './plan.ts';
import { teamBits, type Team } from './team-bits.ts';

/** One of the kernels of kernels.wgsl. */
export interface FusedKernel {
  readonly entry: 'inverse' | 'inverseGathered' | 'forward' | 'filterPasses' | 'inverseOfParts';
  readonly rows: number;
  /** The subcarriers, for a kernel that starts from them. */
  readonly input?: Values;
  readonly sink: SinkTraits;
  /** For `inverseGathered`: about the rows of a workgroup, and how far apart their frames are. */
  readonly gathers?: { readonly rows: number; readonly framesApart: number };
  readonly externals: Externals;
}

function teamOf(fft: Fft): Team {
  const { target } = fft.program;
  const { columns: lanes, exchange } = fft.plan;
  if (exchange === 'storage') throw new Error(`The plan "${fft.plan.name}" is not one kernel.`);
  const size = target.software ? 16 : isWide(fft.plan) ? 64 : 128;
  const wanted = fft.plan.folding ? 1 : Math.floor(size / lanes);
  const most = { lane: wanted, subgroup: 1, workgroup: rowsThatFit(fft.plan, fft, target) }[exchange];
  return { exchange, lanes, teamsPerWorkgroup: clamp(wanted, 1, most) };
}

/** The `load` of the subcarriers, and the `prepare` that makes their bits on the chip if the plan does. */
function sourceOf({ plan }: Fft, input: Values, team: Team): Externals {
  const bits = plan.makesBits ? ownBitsOf(input) : undefined;
  if (!bits) return { load: input, prepare: nothing.get('prepare') };
  const onChip = teamBits(bits, team);
  return { load: fromWords(input, onChip.get('word')), prepare: onChip.get('prepare') };
}

/** Adds one kernel that does all passes of a transform, with no signal in global memory between them. */
export function addFusedKernel(fft: Fft, { entry, rows, input, sink, gathers, externals }: FusedKernel): void {
  const team = teamOf(fft);
  const { lanes, teamsPerWorkgroup } = team;
  const { hooks, ...exchange } = exchangeOf(fft, sink, team);
  const turns = gathers ? Math.ceil(gathers.rows / teamsPerWorkgroup) : exchange.turns;
  const { folding } = fft.plan;
  const source = input && !folding ? sourceOf(fft, input, team) : {};
  const first =
    input && folding
      ? foldedFirstPass(fft, input, folding)
      : firstPass(fft, { ...source, ...exchange.firstPass, MASKED: entry === 'inverseOfParts' });
  const kernel = wgsl(kernelsShader, {
    ...fftExternals(fft),
    LANES: lanes,
    TEAMS: teamsPerWorkgroup,
    TURNS: turns,
    ...first,
    ...source,
    ...hooks,
    ...externals,
  });
  fft.program.kernel(entry === 'filterPasses' ? 'fft-filter' : 'fft', kernel.get(entry), {
    workgroupSize: lanes * teamsPerWorkgroup,
    workgroupsPerFrame: rows / (teamsPerWorkgroup * turns),
    framesTogether: gathers && gathers.framesApart * teamsPerWorkgroup * turns,
    rowsPerFrame: rows,
  });
}
