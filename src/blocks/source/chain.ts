import { d } from 'typegpu';
import shader from '../../../shaders/stream/recording.wgsl?raw';
import type { Values } from '../../gpu/graph/nodes.ts';
import { pointwise, scaled, valuesIn } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import type { TransferSource } from '../../gpu/transfer.ts';
import { Uniforms } from '../../gpu/uniforms.ts';
import type { Storage } from '../../gpu/wgsl.ts';
import { add, scale, scaleSignal, ZERO, type Signal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import type { Frame } from '../frame.ts';
import type { Law } from '../reduction/laws/memoryless.ts';
import type { StreamStep } from '../stream/stream-step.ts';
import type { RecordedSource } from './index.ts';
import { SampleReader } from './sample-reader.ts';

// A recording goes to the GPU in blocks, a frame each. Blocks overlap by what the filter and the measure look ahead, and
// gains come from whole passes, so no result depends on where the cuts fall.

/** The interpolator's taps in each polyphase branch. It is flat to 0.44 of the file's sample rate. */
const TAPS = 48;
/** The samples on each side that interpolation needs. */
export const INTERPOLATION_MARGIN = TAPS / 2;
/** The samples in one upload. */
const UPLOAD_SAMPLES = 2 ** 20;

/** A sinc under a Blackman window. */
function interpolatorOf(factor: number): number[] {
  return range(factor * TAPS).map((i) => {
    const angle = Math.PI * (Math.floor(i / TAPS) / factor - ((i % TAPS) + 1 - TAPS / 2));
    const window = 0.42 + 0.5 * Math.cos((2 * angle) / TAPS) + 0.08 * Math.cos((4 * angle) / TAPS);
    return angle === 0 ? 1 : (window * Math.sin(angle)) / angle;
  });
}

/** Interpolation of a row by a factor. The row loses INTERPOLATION_MARGIN samples at each end. */
export function interpolation(factor: number): {
  gpu(values: Values, program: Program): Values;
  twin(signal: Signal): Signal;
} {
  const taps = interpolatorOf(factor);
  return {
    gpu(values, program) {
      const filter = { FACTOR: factor, TAPS, taps: program.complexTable(taps.map((re) => ({ re, im: 0 }))) };
      return pointwise(values, [shader, 'interpolated'], filter, { sample: (values.length - TAPS) * factor });
    },
    twin: (signal) =>
      range((signal.length - TAPS) * factor).map((n) =>
        range(TAPS).reduce(
          (total, tap) => add(total, scale(signal[Math.floor(n / factor) + tap + 1], taps[(n % factor) * TAPS + tap])),
          ZERO,
        ),
      ),
  };
}

/** A constant gain in amplitude. */
export function gainStep(gain: number): StreamStep {
  return { memory: 0, gpu: (values) => scaled(values, gain), twin: (signal) => scaleSignal(signal, gain) };
}

const Level = d.struct({ gain: d.f32, peak: d.f32 }).$name('Level');

/** Scales a signal to a mean power of 1 and puts it through any law. An earlier pass finds the `level`. */
export function levelledStep(law: Law | undefined): StreamStep & { readonly level: Uniforms<typeof Level> } {
  const level = new Uniforms(Level);
  return {
    level,
    memory: 0,
    gpu(values, program) {
      const unit = pointwise(values, [shader, 'normalised'], { level });
      return law ? pointwise(unit, [shader, 'throughLaw'], { level, law: law.gpu('apply', program) }) : unit;
    },
    twin(signal, { uniforms }) {
      const { gain, peak } = level.get(uniforms);
      const formula = law?.twin('apply');
      return scaleSignal(signal, gain).map((x) => formula?.(x, peak, 1) ?? x);
    },
  };
}

/** A recording's blocks at a mean power of 1 and after interpolation, as one row a frame. */
export interface RecordedBlocks {
  readonly upload: { readonly mostFrames: number; readonly read: TransferSource };
  gpu(program: Program): Values;
  twin(frame: Frame): Signal;
}

/** Blocks begin `step` samples of the file apart, the first at `start`, and each has `length` of them. */
export function recordedBlocks(
  { options, facts, opened }: RecordedSource,
  step: number,
  length: number,
  start = 0,
): RecordedBlocks {
  const factor = options.oversampling;
  const margin = factor > 1 ? INTERPOLATION_MARGIN : 0;
  const uploaded = length + 2 * margin;
  const storage: Storage = { role: 'scratch', transfer: 'upload', element: d.vec2f, length: uploaded };
  const [gain, interpolator] = [(facts?.meanPower ?? 1) ** -0.5, interpolation(factor)];
  const reader = opened && new SampleReader(opened);
  return {
    upload: {
      mostFrames: Math.ceil(UPLOAD_SAMPLES / uploaded / factor),
      async read(firstFrame, frames) {
        if (!reader) throw new Error(`The recording "${options.file}" has not been opened.`);
        return new Map([[storage, await reader.read(start + firstFrame * step - margin, step, uploaded, frames)]]);
      },
    },
    gpu(program) {
      const raw = valuesIn(storage, { sample: uploaded });
      const unit = scaled(raw, gain);
      return factor === 1 ? unit : interpolator.gpu(unit, program);
    },
    twin({ transfers }) {
      const values = transfers?.get(storage) ?? new Float32Array(2 * uploaded);
      const unit = range(uploaded).map((i) => ({ re: gain * values[2 * i], im: gain * values[2 * i + 1] }));
      return factor === 1 ? unit : interpolator.twin(unit);
    },
  };
}
