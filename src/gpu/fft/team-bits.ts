import privateShader from '../../../shaders/common/bits-private.wgsl?raw';
import subgroupShader from '../../../shaders/common/bits-subgroup.wgsl?raw';
import workgroupShader from '../../../shaders/common/bits-workgroup.wgsl?raw';
import { vectorCount } from '../graph/bits.ts';
import type { Bits } from '../graph/nodes.ts';
import { wgsl, type Module } from '../wgsl.ts';

/** The invocations that share a row, and how they exchange values. */
export interface Team {
  readonly exchange: 'lane' | 'subgroup' | 'workgroup';
  readonly lanes: number;
  readonly teamsPerWorkgroup: number;
}

/** Keeps a team's own row on the chip. The module has `prepare(row, team, lane)`, which makes the row, and `word`. */
export function teamBits(bits: Bits, { exchange, lanes, teamsPerWorkgroup }: Team): Module {
  const shader = { lane: privateShader, subgroup: subgroupShader, workgroup: workgroupShader }[exchange];
  const VECTORS = vectorCount(bits.length);
  const VECTORS_PER_LANE = Math.ceil(VECTORS / lanes);
  return wgsl(shader, { vector: bits.vector, VECTORS, VECTORS_PER_LANE, LANES: lanes, TEAMS: teamsPerWorkgroup });
}
