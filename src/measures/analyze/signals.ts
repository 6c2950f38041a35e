import type { Frame } from '../../blocks/frame.ts';
import { interpolation, INTERPOLATION_MARGIN, recordedBlocks } from '../../blocks/source/chain.ts';
import { occupiedBandOf, type RecordedSource } from '../../blocks/source/index.ts';
import { inSeries, type StreamStep } from '../../blocks/stream/stream-step.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { sliced } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import type { Externals } from '../../gpu/wgsl.ts';
import type { Signal } from '../../theory/complex.ts';
import { lazy } from '../../theory/lazy.ts';
import { recorder } from '../ccdf/histogram.ts';
import type { Rows } from '../drive/rows.ts';
import type { Job } from '../measure.ts';
import type { Blocking } from './cuts.ts';

/** A recording, and the steps that it passes. */
export interface Path {
  readonly source: RecordedSource;
  readonly steps: readonly StreamStep[];
  /** What the original passes before it is compared with the outcome of the steps. */
  readonly reference?: StreamStep;
}

/** The interpolation that takes a recording to about 4 samples in each period of its band, at which peaks are measured. */
export function factorForPeaks(source: RecordedSource): number {
  const { low = 0, high = 0 } = occupiedBandOf(source) ?? {};
  return high - low > 2 / 3 ? 4 : high - low > 1 / 3 ? 2 : 1;
}

/** A recording's blocks, with `overlap` more samples at their ends, and then margins for that much memory. */
export function recordedRows(
  source: RecordedSource,
  blocking: Blocking,
  memory: number,
  overlap = 0,
): Rows & Required<Pick<Rows, 'upload' | 'extent'>> {
  const factor = source.options.oversampling;
  const { block, frames, last } = blocking;
  const margin = Math.ceil(memory / factor);
  const blocks = recordedBlocks(source, block / factor, (block + overlap) / factor + 2 * margin, -margin);
  return {
    upload: blocks.upload,
    costPerFrame: 64 * block,
    extent: { first: margin * factor, block, frames, last },
    gpu: (program) => blocks.gpu(program),
    twin: (frame) => [blocks.twin(frame)],
  };
}

/** A recording's blocks before and after the steps of a path. `fine` is the latter, interpolated. */
export interface Signals extends Required<Pick<Job, 'upload'>> {
  values(program: Program): Record<'original' | 'signal' | 'fine', Values>;
  /** `values`, as the externals of recording.wgsl. */
  gpu(program: Program): Externals;
  /** `original` and `signal` stop at the recording's end. */
  twin(frame: Frame): Record<'original' | 'signal', Signal> & { readonly fine: () => Signal };
}

export function signalsOf(
  { source, steps, reference = inSeries([]) }: Path,
  blocking: Blocking,
  overlap = 0,
  factor = 1,
): Signals {
  const { block, frames, last, samples } = blocking;
  const all = inSeries(steps);
  const margin = factor > 1 ? INTERPOLATION_MARGIN : 0;
  const rows = recordedRows(source, blocking, Math.max(all.memory + margin, reference.memory), overlap);
  const { first } = rows.extent;
  const interpolator = interpolation(factor);
  const values: Signals['values'] = (program) => {
    const original = rows.gpu(program);
    const signal = steps.reduce((before, step) => step.gpu(before, program), original);
    const wide = sliced(signal, first - margin, block + 2 * margin);
    return {
      original: sliced(reference.gpu(original, program), first, block + overlap),
      signal: sliced(signal, first, block + overlap),
      fine: factor > 1 ? interpolator.gpu(wide, program) : wide,
    };
  };
  return {
    upload: rows.upload,
    values,
    gpu(program) {
      const { original, signal, fine } = values(program);
      return {
        original,
        signal,
        fine,
        allFine: fine,
        record: recorder(program),
        BLOCK: block,
        FRAMES: frames,
        LAST: last,
        FACTOR: factor,
        DISTORTS: steps.length > 0,
      };
    },
    twin(frame) {
      const [original] = rows.twin(frame);
      const signal = all.twin(original, frame);
      const end = first + Math.min(block + overlap, samples - frame.index * block);
      const wide = signal.slice(first - margin, first + block + margin);
      return {
        original: reference.twin(original, frame).slice(first, end),
        signal: signal.slice(first, end),
        fine: lazy(() => (factor > 1 ? interpolator.twin(wide) : wide)),
      };
    },
  };
}
