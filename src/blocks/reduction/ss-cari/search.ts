import { d } from 'typegpu';
import pilotShader from '../../../../shaders/reduction/is-pilot.wgsl?raw';
import eachLaneShader from '../../../../shaders/reduction/ss-cari-each-lane.wgsl?raw';
import eachSubgroupShader from '../../../../shaders/reduction/ss-cari-each-subgroup.wgsl?raw';
import partsShader from '../../../../shaders/reduction/ss-cari-parts.wgsl?raw';
import peaksShader from '../../../../shaders/reduction/ss-cari-peaks.wgsl?raw';
import ruleShader from '../../../../shaders/reduction/ss-cari-rule.wgsl?raw';
import type { Values } from '../../../gpu/graph/nodes.ts';
import type { Program } from '../../../gpu/program.ts';
import { wgsl, writing, type Declaration, type Externals, type Storage } from '../../../gpu/wgsl.ts';
import { packBits, range } from '../../../theory/integers.ts';
import type { ReductionContext } from '../reduction.ts';

/** A search to add to a program. It fills `choices`, [pair][word], from `data`. */
export interface Search extends ReductionContext {
  readonly program: Program;
  readonly data: Values;
  readonly subblocks: number;
  readonly choices: Storage;
}

/** The words that a pair's choices take. */
export function choiceWords(subblocks: number): number {
  return Math.ceil(subblocks / 16);
}

export const rule = wgsl(ruleShader).pick(
  'Peaks',
  'takesSum',
  'takesDifference',
  'changed',
  'withChoice',
  'choose',
  'ceilingsOf',
  'energiesAfter',
);

/** Declares `fn isPilot(index: u32) -> bool`. A pilot belongs to no subblock. */
export function pilotTest({ program, waveform: { pilots }, grid }: Search): Externals {
  const bits = Uint8Array.from(range(grid.subcarriers), (position) => Number(pilots?.has(position) ?? false));
  const table = program.once('pilot bits', () => program.wordTable(packBits(bits)));
  return wgsl(pilotShader, { pilots: table, ANY: Boolean(pilots?.size) }).pick('isPilot');
}

/** Gives `fn(own: Peaks, lane: u32) -> Peaks`, the highest over a workgroup. */
export function workgroupPeaks(program: Program, lanes: number): Declaration {
  const { adjacentLanes } = program.target;
  const eachLane = { name: 'atomics', shader: eachLaneShader };
  const { shader } = adjacentLanes
    ? program.choose(`ss-cari peaks of ${lanes} lanes`, [
        eachLane,
        { name: 'subgroups', shader: eachSubgroupShader, impractical: !program.tuning.cheapBarriers },
      ])
    : eachLane;
  return wgsl(peaksShader, { ...rule, ...wgsl(shader).pick('gather', 'speaks'), LANES: lanes }).get('overLanes');
}

/** [pair][subblock]: its energy on each antenna, and what a swap moves from the first to the second. */
export function subblockEnergiesOf(search: Search): Storage {
  const { program, data, grid, subblocks } = search;
  const energies = program.scratch(d.vec4f, (data.rows / 2) * subblocks);
  const sizes = { SUBBLOCKS: subblocks, WIDTH: grid.subcarriers / subblocks };
  const externals = {
    ...sizes,
    ...pilotTest(search),
    data,
    subblockEnergies: writing(energies),
  };
  program.each('ss-cari-energies', wgsl(partsShader, externals).get('weigh'), data.rows / 2, subblocks);
  return energies;
}
