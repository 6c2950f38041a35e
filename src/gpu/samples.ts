import type { Program } from './program.ts';
import { valueBuffer, type Shape, type Sink, type Values } from './values.ts';

/** Rows of complex values that may still await a transform, so that their reader can fuse into its last pass. */
export interface Samples extends Shape {
  /** Adds the kernels that compute the samples and hand each to the sink. */
  feed(sink: Sink): void;
}

/** Computes samples once, for readers that take them in their own order. */
export function settle(program: Program, samples: Samples): Values {
  return program.once(samples, () => {
    const buffer = valueBuffer(program, samples);
    samples.feed(buffer.sink);
    return buffer.values;
  });
}
