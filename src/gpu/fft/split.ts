import splitShader from '../../../shaders/fft/split.wgsl?raw';
import type { Sink, Values } from '../graph/nodes.ts';
import { mergeParts } from '../graph/reductions.ts';
import { valueBuffer } from '../graph/values.ts';
import { wgsl } from '../wgsl.ts';
import { fftExternals, firstPass, type Fft } from './first-pass.ts';

/** The four-step method: one pass into a buffer, and then `transform` on each of the shorter rows that it leaves. */
export function addSplit(fft: Fft, input: Values, sink: Sink, transform: (rows: Values, sink: Sink) => void): void {
  const { program, points, plan } = fft;
  const parts = points / plan.columns;
  const buffer = valueBuffer(program, { row: input.rows, part: parts, column: plan.columns });
  const pass = wgsl(splitShader, {
    ...fftExternals(fft),
    ...firstPass(fft, { load: input }),
    keep: buffer.sink.consume,
  });
  program.each('fft-split', pass.get('visit'), input.rows, plan.columns);

  mergeParts(program, sink, { rows: input.rows, length: parts }, (emit) => {
    const join = wgsl(splitShader, { next: sink.consume, emit, PARTS: parts });
    const reduce = sink.reduce && { ...sink.reduce, finish: join.get('finish'), ceilingOf: undefined };
    transform(buffer.values, { ...sink, consume: join.get('consume'), reduce });
  });
}
