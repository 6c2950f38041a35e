import { d } from 'typegpu';
import type { MemoryPolynomial } from '../../blocks/amplifier/polynomial.ts';
import { fir } from '../../blocks/stream/fir.ts';
import { inSeries } from '../../blocks/stream/stream-step.ts';
import { valueBuffer, valuesIn } from '../../gpu/graph/values.ts';
import type { HostArray } from '../../gpu/transfer.ts';
import type { Storage } from '../../gpu/wgsl.ts';
import type { Signal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import type { Extent } from '../drive/rows.ts';
import type { Job } from '../measure.ts';
import { advancingTaps, type Delay } from './delay.ts';
import type { Pair, Pairs } from './job.ts';

const BLOCK = 4096;
const FRAMES_AT_ONCE = 64;

/** An amplifier's input and output, as I, Q, I, Q, …, and the delay between them. */
export interface Capture extends Pair<Float32Array> {
  readonly delay: Delay;
  /** The times of the samples to leave out, counted in each signal's own samples. */
  readonly glitches?: Pair<readonly number[]>;
}

/** Samples of a capture's input, from `from` up to `to`. */
export type Stretch = Readonly<Record<'from' | 'to', number>>;

export interface AlignedPairs extends Pairs {
  readonly upload: NonNullable<Job['upload']>;
  readonly extent: Extent;
}

function advanceOf({ fraction }: Delay): ReturnType<typeof fir> {
  return inSeries(fraction === 0 ? [] : [fir(advancingTaps(fraction))]);
}

/** The samples that both signals have, less those whose history or neighbours are missing. */
export function overlapOf({ input, wanted, delay }: Capture, { memory }: MemoryPolynomial): Stretch {
  const interpolating = advanceOf(delay).memory;
  return {
    from: Math.max(memory, interpolating - delay.whole),
    to: Math.min(input.length / 2 - memory, wanted.length / 2 - delay.whole - interpolating),
  };
}

function signalOf(array: HostArray | undefined): Signal {
  return array ? range(array.length / 2).map((i) => ({ re: array[2 * i], im: array[2 * i + 1] })) : [];
}

/** For each sample of the input: 1, or 0 where a glitch reaches the polynomial's output or the measured one. Nothing without glitches. */
function cleanSamples({ input, delay, glitches }: Capture, { memory }: MemoryPolynomial): Float32Array | undefined {
  const reached = [
    ...(glitches?.input ?? []).map((time) => ({ time, reach: memory })),
    ...(glitches?.wanted ?? []).map((time) => ({ time: time - delay.whole, reach: advanceOf(delay).memory })),
  ];
  if (reached.length === 0) return undefined;
  const clean = input.map((_, i) => 1 - (i % 2));
  for (const { time, reach } of reached)
    clean.fill(0, 2 * Math.max(0, time - reach), 2 * Math.max(0, time + reach + 1));
  return clean;
}

/** A stretch of a capture in blocks, with the output moved onto the input. */
export function alignedPairs(capture: Capture, { from, to }: Stretch, polynomial: MemoryPolynomial): AlignedPairs {
  const advance = advanceOf(capture.delay);
  const margin = Math.max(polynomial.memory, advancingTaps(0).length);
  const [length, frames] = [BLOCK + 2 * margin, Math.ceil((to - from) / BLOCK)];
  const [input, wanted, marks] = range(3).map((): Storage => ({
    role: 'scratch',
    transfer: 'upload',
    element: d.vec2f,
    length,
  }));
  const blocksOf = (signal: Float32Array, start: number, count: number): HostArray => {
    const blocks = new Float32Array(2 * length * count);
    for (const i of range(count)) {
      const first = start + i * BLOCK - margin;
      blocks.set(signal.subarray(2 * Math.max(0, first), 2 * (first + length)), 2 * (i * length + Math.max(0, -first)));
    }
    return blocks;
  };
  const clean = cleanSamples(capture, polynomial);
  return {
    costPerFrame: 16 * length,
    extent: { first: margin, block: BLOCK, frames, last: to - from - (frames - 1) * BLOCK },
    upload: {
      mostFrames: FRAMES_AT_ONCE,
      read: (firstFrame, count) =>
        Promise.resolve(
          new Map([
            [input, blocksOf(capture.input, from + firstFrame * BLOCK, count)],
            [wanted, blocksOf(capture.wanted, from + firstFrame * BLOCK + capture.delay.whole, count)],
            ...(clean ? [[marks, blocksOf(clean, from + firstFrame * BLOCK, count)] as const] : []),
          ]),
        ),
    },
    gpu: (program) => ({
      input: valuesIn(input, { sample: length }),
      wanted: advance.gpu(valuesIn(wanted, { sample: length }), program),
      counts: clean && valuesIn(marks, { sample: length }),
    }),
    twin: (frame) => [
      {
        input: signalOf(frame.transfers?.get(input)),
        wanted: advance.twin(signalOf(frame.transfers?.get(wanted)), frame),
        counts: clean && signalOf(frame.transfers?.get(marks)),
      },
    ],
  };
}

/** A job that reads one block back: the input, the aligned output, and the polynomial's own output. */
export function blockTrace(
  pairs: AlignedPairs,
  polynomial: MemoryPolynomial,
): { job: Job; arrays: Map<Storage, HostArray>; read(): Signal[] } {
  const { first, block, frames, last } = pairs.extent;
  const length = block + 2 * first;
  const targets = range(3).map((): Storage => ({ role: 'scratch', transfer: 'download', element: d.vec2f, length }));
  const arrays = new Map<Storage, HostArray>(targets.map((target) => [target, new Float32Array(2 * length)]));
  const job: Job = {
    counters: 1,
    costPerFrame: pairs.costPerFrame,
    samplesPerFrame: 0,
    gpu(program) {
      const { input, wanted } = pairs.gpu(program);
      [input, wanted, polynomial.gpu(input, program)].forEach((values, i) =>
        program.drain(values, valueBuffer(program, values.axes, targets[i]).sink, 'download'),
      );
    },
    twin(frame) {
      const [{ input, wanted }] = pairs.twin(frame);
      [input, wanted, polynomial.twin(input, frame)].forEach((signal, i) =>
        arrays.get(targets[i])?.set(signal.flatMap(({ re, im }) => [re, im])),
      );
    },
  };
  return {
    job,
    arrays,
    read: () => targets.map((target) => signalOf(arrays.get(target)).slice(first, first + (frames > 1 ? block : last))),
  };
}
