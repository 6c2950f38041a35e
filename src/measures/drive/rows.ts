import shader from '../../../shaders/measures/counted.wgsl?raw';
import type { Frame } from '../../blocks/frame.ts';
import type { StreamStep } from '../../blocks/stream/stream-step.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl, type Externals } from '../../gpu/wgsl.ts';
import type { Signal } from '../../theory/complex.ts';
import type { Job } from '../measure.ts';

/** The samples of a recording's block that count. The margins on each side of them only feed the memory of what follows. */
export interface Extent {
  readonly first: number;
  readonly block: number;
  readonly frames: number;
  /** The samples that count in the last frame. */
  readonly last: number;
}

/** A signal in time, frame by frame: the closed loops of a simulated link, which count whole, or the blocks of a recording. */
export interface Rows extends Pick<Job, 'upload' | 'costPerFrame'> {
  readonly extent?: Extent;
  gpu(program: Program): Values;
  twin(frame: Frame): readonly Signal[];
}

export function through(rows: Rows, step: StreamStep): Rows {
  return {
    ...rows,
    gpu: (program) => step.gpu(rows.gpu(program), program),
    twin: (frame) => rows.twin(frame).map((signal) => step.twin(signal, frame)),
  };
}

/** `FIRST`, the first sample of a row that counts, and `fn counted(frame: u32) -> u32`, how many do. */
export function countedOnGpu({ extent }: Pick<Rows, 'extent'>, length: number): Externals {
  const { first = 0, block = length, last = length, frames = 0 } = extent ?? {};
  return { FIRST: first, ...wgsl(shader, { BLOCK: block, LAST: last, FRAMES: frames }).pick('counted') };
}

/** The part of one of a frame's rows that counts. */
export function countedOf<Value>(
  { extent }: Pick<Rows, 'extent'>,
  { index }: Frame,
  row: readonly Value[],
): readonly Value[] {
  return extent
    ? row.slice(extent.first, extent.first + (index + 1 === extent.frames ? extent.last : extent.block))
    : row;
}
