import shader from '../../../shaders/measures/hann.wgsl?raw';
import type { Frame } from '../../blocks/frame.ts';
import { angles } from '../../gpu/angles.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { forwardTransform } from '../../gpu/graph/transforms.ts';
import { pointwise } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { scale, ZERO, type Signal } from '../../theory/complex.ts';
import { dft } from '../../theory/dft.ts';
import { range } from '../../theory/integers.ts';
import { transformCost, type Job } from '../measure.ts';
import { signalsOf, type Path } from './signals.ts';

/** A recording as Welch's segments, a frame each. They overlap by half or more, and reach from its start to its end. */
export interface Segments extends Required<Pick<Job, 'upload' | 'costPerFrame'>> {
  readonly frames: number;
  /** The bins of a spectrum. A white signal of unit power has a mean power of 1 on each. */
  readonly length: number;
  gpu(program: Program): Record<'original' | 'signal', Values>;
  twin(frame: Frame): Record<'original' | 'signal', Signal>;
}

/** Segments of about `wanted` samples after interpolation, or of the whole recording if it is shorter. */
export function segmentsOf(path: Path, wanted: number): Segments {
  const {
    options: { oversampling },
    facts: { samples = 0 } = {},
  } = path.source;
  // In samples of the file.
  const own = Math.max(2, Math.min(samples, Math.floor(wanted / oversampling)));
  const frames = samples > 0 ? Math.ceil((2 * samples) / own) - 1 : 0;
  const hop = oversampling * (frames > 1 ? Math.floor((samples - own) / (frames - 1)) : own);
  const window = oversampling * own;
  const length = 2 ** Math.ceil(Math.log2(window));
  const signals = signalsOf(path, { samples: oversampling * samples, block: hop, frames, last: hop }, window - hop);
  // The mean square of the window is 3/8.
  const gain = Math.sqrt(8 / 3 / window);
  return {
    frames,
    length,
    upload: signals.upload,
    costPerFrame: 8 * transformCost(length),
    gpu(program) {
      const spectrumOf = (values: Values): Values =>
        forwardTransform(program, pointwise(values, shader, { ...angles, WINDOW: window }, { sample: length }), {
          scale: gain,
        });
      const { original, signal } = signals.values(program);
      return { original: spectrumOf(original), signal: spectrumOf(signal) };
    },
    twin(frame) {
      const spectrumOf = (segment: Signal): Signal =>
        dft(
          range(length).map((n) =>
            n < window ? scale(segment[n], gain * Math.sin((Math.PI * n) / window) ** 2) : ZERO,
          ),
        );
      const { original, signal } = signals.twin(frame);
      return { original: spectrumOf(original), signal: spectrumOf(signal) };
    },
  };
}
