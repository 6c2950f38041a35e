import privateShader from '../../../shaders/common/bits-private.wgsl?raw';
import subgroupShader from '../../../shaders/common/bits-subgroup.wgsl?raw';
import workgroupShader from '../../../shaders/common/bits-workgroup.wgsl?raw';
import { quadCount } from '../graph/bits.ts';
import type { Bits } from '../graph/nodes.ts';
import { wgsl, type Module } from '../wgsl.ts';

/** The invocations that share a row, and how they talk to each other. */
export interface Team {
  readonly exchange: 'lane' | 'subgroup' | 'workgroup';
  readonly lanes: number;
  readonly teamsPerWorkgroup: number;
}

/** Keeps a team's own row on the chip. The module has `prepare(row, team, lane)`, which makes the row, and `word`. */
export function teamBits(bits: Bits, { exchange, lanes, teamsPerWorkgroup }: Team): Module {
  const shader = { lane: privateShader, subgroup: subgroupShader, workgroup: workgroupShader }[exchange];
  const QUADS = quadCount(bits.length);
  const QUADS_PER_LANE = Math.ceil(QUADS / lanes);
  return wgsl(shader, { quad: bits.quad, QUADS, QUADS_PER_LANE, LANES: lanes, TEAMS: teamsPerWorkgroup });
}
