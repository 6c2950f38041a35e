import type { Program } from './program.ts';
import { drain, store, valueBuffer, type Shape, type Sink, type Values } from './values.ts';
import type { Declaration } from './wgsl.ts';

/** A frame's samples must fit in one buffer within WebGPU's default limits. */
export const MAX_SAMPLES = 2 ** 23;

/** Rows of complex values that may still await a transform, so that their reader can fuse into its last pass. */
export interface Samples extends Shape {
  /** Adds the kernels that compute the samples and hand each to the sink. */
  feed(sink: Sink): void;
  /** The samples, where they need no transform. */
  readonly values?: Values;
  /** What they are the transform of, where a reader that wants that can skip the round trip. */
  readonly bins?: Values;
  /** The same where they are an OFDM symbol: its subcarriers in use, with nothing on any other. */
  readonly subcarriers?: Values;
  /** `fn(row: u32, 0u) -> vec2f`: the peak and the mean power of each row, where an earlier kernel has found them. */
  readonly powers?: Declaration;
}

/** Computes samples once, for readers that take them in their own order. */
export function storeSamples(program: Program, samples: Samples): Values {
  return program.once(samples, () => {
    if (samples.values) return store(program, samples.values);
    const buffer = valueBuffer(program, samples);
    samples.feed(buffer.sink);
    return buffer.values;
  });
}

/** The samples for a reader that takes each once, which may as well compute them where that needs no transform. */
export function valuesOf(program: Program, samples: Samples): Values {
  return samples.values ?? storeSamples(program, samples);
}

export function samplesOf(program: Program, values: Values): Samples {
  return { rows: values.rows, length: values.length, values, feed: (sink) => drain(program, values, sink) };
}
