import shader from '../../shaders/common/noise-variances.wgsl?raw';
import { storeBits, type Bits } from '../gpu/bits.ts';
import { buffersOf } from '../gpu/declarations.ts';
import type { Program } from '../gpu/program.ts';
import { samplesOf, type Samples } from '../gpu/samples.ts';
import { loader, nothing, store, type Shape, type Values } from '../gpu/values.ts';
import { wgsl, type Declaration } from '../gpu/wgsl.ts';
import { sum } from '../theory/integers.ts';
import { passThrough, type Domain, type Stage } from './stage.ts';

// Stages fuse into whichever kernel reads them, and a kernel may bind only so many buffers. So what passes between two
// stages is computed into a buffer of its own once it draws on more than these.
const MOST = { sent: 3, received: 2 };

/** The values, from a buffer of their own if they draw on more than `most`. */
export function cutValues(program: Program, values: Values, most: number): Values {
  // Any bits that the values read come from a buffer, or are made on the chip from what they draw on themselves.
  const read = new Set<Bits>();
  const load = values.load((bits) => (read.add(bits), nothing.get('merge')));
  return buffersOf(load) + sum([...read].map(({ quad }) => Math.max(1, buffersOf(quad)))) > most
    ? store(program, values)
    : values;
}

function cutSamples(program: Program, samples: Samples, most: number): Samples {
  const values = samples.values && cutValues(program, samples.values, most);
  return values && values !== samples.values ? samplesOf(program, values) : samples;
}

/** The same noise variances, from a buffer of their own. */
export function storedNoise(program: Program, noise: Declaration, { rows, length }: Shape): Declaration {
  const stored = store(program, { rows, length, load: () => wgsl(shader, { noise }).get('noiseAsValue') }, 'noise');
  return wgsl(shader, { load: loader(program, stored) }).get('storedNoise');
}

type GpuPass<At extends Domain> = ReturnType<Stage<At, At>['gpu']>;

/** The stage with some parts of its pass on the GPU replaced. */
function amended<At extends Domain>(
  stage: Stage<At, At>,
  amend: (pass: GpuPass<At>, program: Program) => Partial<GpuPass<At>>,
): Stage<At, At> {
  return {
    ...stage,
    gpu(input, program) {
      const pass = stage.gpu(input, program);
      return { ...pass, ...amend(pass, program) };
    },
  };
}

export function boundedOnSymbols(stage: Stage<'symbols', 'symbols'>): Stage<'symbols', 'symbols'> {
  return amended(stage, ({ output, receive }, program) => ({
    output: cutValues(program, output, MOST.sent),
    receive: ({ signal, noise }) =>
      receive({
        signal: cutValues(program, signal, MOST.received),
        noise: buffersOf(noise) > MOST.received ? storedNoise(program, noise, signal) : noise,
      }),
  }));
}

export function boundedOnSamples(stage: Stage<'samples', 'samples'>): Stage<'samples', 'samples'> {
  return amended(stage, ({ output, receive }, program) => ({
    output: cutSamples(program, output, MOST.sent),
    receive(received) {
      const { signal, noise } = receive(received);
      return { signal: cutSamples(program, signal, MOST.received), noise };
    },
  }));
}

/** Keeps an encoder out of the transform that reads it, so that links with different codes share that kernel. */
export const bitsApart: Stage<'bits', 'bits'> = {
  ...passThrough<'bits'>(),
  gpu: (bits, program) => ({ output: storeBits(program, bits), receive: (llrs) => llrs }),
};
