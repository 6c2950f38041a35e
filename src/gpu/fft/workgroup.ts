import butterflyShader from '../../../shaders/fft/butterfly.wgsl?raw';
import cellsShader from '../../../shaders/fft/cells.wgsl?raw';
import transposeShader from '../../../shaders/fft/transpose.wgsl?raw';
import workgroupShader from '../../../shaders/fft/workgroup.wgsl?raw';
import { phasor } from '../../theory/complex.ts';
import { greatestCommonDivisor, product, range } from '../../theory/integers.ts';
import type { Sink } from '../graph/nodes.ts';
import { reducer } from '../graph/reductions.ts';
import { wgsl, type Binding, type Declaration, type External, type Externals, type Module } from '../wgsl.ts';
import { paddedLayout, type Strides, type Transposition } from './banks.ts';
import { codelet, twiddledCodelet } from './codelet.ts';
import { fftDefaults, type Fft } from './first-pass.ts';
import { cellBytes, paddedCells, spareBytes } from './plan.ts';
import type { Team } from './team-bits.ts';

/** A pass, with the number of points that each lane has in it. */
interface Pass {
  readonly module: Module;
  readonly slots: number;
}

function transpositionsOf({ plan: { radices, columns: lanes } }: Fft): Transposition[] {
  return radices.slice(1).map((radixAfter, before) => ({
    lanes,
    blocks: product(radices.slice(0, before)),
    radixBefore: radices[before],
    radixAfter,
    columnsAfter: product(radices.slice(before + 2)),
  }));
}

/** The root of each block that a pass works on, in the blocks' own order, so that neighbouring lanes read neighbours. */
function blockRoots({ program, points, plan: { branches, radices } }: Fft, pass: number): Binding {
  const columns = product(radices.slice(pass + 1));
  return program.once(`block roots ${points} ${radices.join()} ${pass}`, () => {
    let times = range(branches);
    for (const radix of radices.slice(0, pass)) {
      const blocks = times.length;
      times = times.flatMap((time) => range(radix).map((t) => time + blocks * t));
    }
    return program.complexTable(times.map((time) => phasor((time * columns) / points)));
  });
}

/** The `gathered` and `scattered` of butterfly.wgsl. */
function movesBetween(before: Pass, after: Pass, shape: Transposition, strides: Strides, memory: Externals): Externals {
  const addresses = wgsl(transposeShader, {
    ...memory,
    RADIX_BEFORE: shape.radixBefore,
    RADIX_AFTER: shape.radixAfter,
    COLUMNS_AFTER: shape.columnsAfter,
    ROW_STRIDE: strides.row,
    BLOCK_STRIDE: strides.block,
    butterflyBefore: before.module.get('butterflyOf'),
    butterflyAfter: after.module.get('butterflyOf'),
  });
  const move = (from: Pass, to: Pass, source: string, destination: string): Declaration =>
    wgsl(transposeShader, {
      ...memory,
      SENT: from.slots,
      RECEIVED: to.slots,
      sends: from.module.get('holds'),
      source: addresses.get(source),
      destination: addresses.get(destination),
    }).get('moved');
  return {
    gathered: move(before, after, 'addressBefore', 'addressAfter'),
    scattered: move(after, before, 'addressAfter', 'addressBefore'),
  };
}

/** The last pass, which reaches those before it. */
function lastPass(fft: Fft, shapes: readonly Transposition[], strides: readonly Strides[], memory: Externals): Pass {
  const { radices, branches, columns: lanes } = fft.plan;
  const [FIRST_RADIX] = radices;
  const noPasses = wgsl(butterflyShader, { FIRST_RADIX }).get('noPasses');
  const next = (before: Pass, shape: Transposition, index: number): Pass => {
    const radix = shape.radixAfter;
    const butterflies = product(radices) / radix;
    const share = Math.ceil(butterflies / lanes);
    const externals: Record<string, External> = {
      FIRST_RADIX,
      RADIX: radix,
      LANES: lanes,
      BUTTERFLIES: butterflies,
      SHARE: share,
      BLOCKS: branches * shape.blocks * shape.radixBefore,
      COLUMNS: shape.columnsAfter,
      roots: blockRoots(fft, index + 1),
      dft: codelet(radix, fft.program.target),
      twiddledDft: twiddledCodelet(radix),
      timeBefore: before.module.get('timeAfter'),
      earlierPasses: index > 0 ? before.module.get('passes') : noPasses,
      earlierPassesTransposed: index > 0 ? before.module.get('passesTransposed') : noPasses,
    };
    const pass = { module: wgsl(butterflyShader, externals), slots: share * radix };
    // The pass calls the moves, and the moves ask the pass which butterflies a lane has.
    Object.assign(externals, movesBetween(before, pass, shape, strides[index], memory));
    return pass;
  };
  return shapes.reduce(next, { module: fftDefaults(fft), slots: FIRST_RADIX });
}

/** What kernels.wgsl expects of the passes after the first, where they exchange points through workgroup memory. */
export function workgroupPasses(
  fft: Fft,
  sink: Pick<Sink, 'reduce'>,
  { lanes, teamsPerWorkgroup: TEAMS }: Team,
): Externals {
  const { plan, program } = fft;
  const shapes = transpositionsOf(fft);
  const least = paddedCells(plan);
  const most = least + Math.floor(spareBytes(plan, fft, program.target, TEAMS) / TEAMS / cellBytes(plan));
  const { teamCells, strides } = paddedLayout(shapes, cellBytes(plan), { least, most });
  const cells = wgsl(cellsShader, { TEAMS, TEAM_CELLS: teamCells });
  const memory = {
    ...cells.pick('ownTeam', 'firstCell'),
    PARTS: plan.inHalves ? 2 : 1,
    write: cells.get(plan.inHalves ? 'writeHalf' : 'writePoint'),
    read: cells.get(plan.inHalves ? 'readHalf' : 'readPoint'),
  };

  const GROUP = greatestCommonDivisor(lanes, program.target.adjacentLanes ?? 1);
  const team = wgsl(workgroupShader, {
    ...memory,
    ...reducer(sink),
    LANES: lanes,
    TEAMS,
    GROUP,
    SHUFFLES: sink.reduce ? Math.log2(GROUP) : 0,
    LEVELS: sink.reduce ? Math.ceil(Math.log2(lanes / GROUP) / 4) : 0,
  });
  const { module, slots } = lastPass(fft, shapes, strides, memory);
  return {
    ...team.pick('setUp', 'combine', 'broadcast', 'allGaveUp'),
    ...module.pick('timeOf', 'holds'),
    toSamples: module.get('passes'),
    fromSamples: module.get('passesTransposed'),
    SLOTS: slots,
  };
}
