import { d } from 'typegpu';
import shader from '../../../shaders/amplifier/amplifier.wgsl?raw';
import { angles } from '../../gpu/angles.ts';
import { samplesOf, valuesOf } from '../../gpu/samples.ts';
import { Uniforms, type UniformValues } from '../../gpu/uniforms.ts';
import { pointwise, type Values } from '../../gpu/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import type { Built } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import {
  add,
  conjugate,
  fromDb,
  magnitude,
  multiply,
  power,
  scale,
  scaleSignal,
  toDb,
  ZERO,
  type Complex,
} from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import type { Stage } from '../stage.ts';
import type { Bins } from '../waveform/waveform.ts';

/** A memoryless amplifier that saturates at an input and an output of 1. */
export interface Model {
  /** The complex gain at an input power. */
  readonly gain: (inputPower: number) => Complex;
  /** The same gain in WGSL, which reads the parameters with `parameter(i)`. */
  readonly shader: readonly [source: string, name: string];
  readonly parameters: readonly number[];
}

/** How far the mean power lies under saturation, at one end. */
export interface Backoff {
  readonly end: 'input' | 'output';
  readonly db: number;
}

/** The powers of the samples that reach the amplifier, and the share of each. */
export type PowerDistribution = readonly { readonly power: number; readonly share: number }[];

export interface OperatingPoint {
  readonly inputBackoffDb: number;
  readonly outputBackoffDb: number;
  readonly uniforms: UniformValues;
}

export interface Amplifier extends Built {
  /** Absent without an amplifier, as the rest is. It works at the operating point in its uniforms. */
  readonly stage?: Stage<'samples', 'samples'>;
  readonly backoff?: Backoff;
  /** It must see each antenna's own stream, and not the rows that a space-time code makes that from. */
  readonly needsStream?: boolean;
  /** Refuses an output back-off that the signal cannot reach. */
  readonly operatingPoint?: (inputPowers: PowerDistribution, backoff: Backoff) => OperatingPoint;
}

/**
 * `drive` is the gain into the amplifier. The complex gain after it makes the mean power 1 and the mean phase 0, and
 * `bussgangGain` is what is then left of the input in the output.
 */
const operating = new Uniforms(
  d.struct({ drive: d.f32, outputRe: d.f32, outputIm: d.f32, bussgangGain: d.f32 }).$name('OperatingPoint'),
);
const DRIVE_RANGE_DB = 60;

function atInputBackoff({ gain }: Model, inputPowers: PowerDistribution, inputBackoffDb: number): OperatingPoint {
  const drive = fromDb(-inputBackoffDb);
  // The input powers are a sample, so their own mean stands for the true one, which is 1.
  const inputPower = sum(inputPowers.map((level) => level.power * level.share));
  const terms = inputPowers.map((level) => ({
    weight: (level.power * level.share) / inputPower,
    gain: gain(drive * level.power),
  }));
  const powerGain = sum(terms.map((term) => term.weight * power(term.gain)));
  // Bussgang's gain: the part of the output that follows the input.
  const linear = terms.reduce((total, term) => add(total, scale(term.gain, term.weight)), ZERO);
  const after = scale(conjugate(linear), 1 / (magnitude(linear) * Math.sqrt(drive * powerGain)));
  const uniforms = operating.set({
    drive: Math.sqrt(drive),
    outputRe: after.re,
    outputIm: after.im,
    bussgangGain: magnitude(linear) / Math.sqrt(powerGain),
  });
  return { inputBackoffDb, outputBackoffDb: -toDb(drive * powerGain), uniforms };
}

/** The lightest drive that gives an output back-off. */
function atOutputBackoff(model: Model, inputPowers: PowerDistribution, wanted: number): OperatingPoint {
  const points = range(2 * DRIVE_RANGE_DB + 1).map((step) => atInputBackoff(model, inputPowers, DRIVE_RANGE_DB - step));
  const reaching = points.find(({ outputBackoffDb }) => outputBackoffDb <= wanted);
  if (!reaching) {
    const least = Math.ceil(100 * Math.min(...points.map(({ outputBackoffDb }) => outputBackoffDb))) / 100;
    refuse(
      'link.amplifier.outputBackoffDb',
      `no drive takes this signal to ${wanted} dB under saturation. Use ${least} or more.`,
    );
  }
  let point = reaching;
  for (let step = 0.5; step > 1e-5; step /= 2) {
    const lighter = atInputBackoff(model, inputPowers, point.inputBackoffDb + step);
    if (lighter.outputBackoffDb <= wanted) point = lighter;
  }
  return point;
}

export function amplifier(model: Model, backoff: Backoff, { gpu: bins }: Bins): Amplifier {
  return {
    backoff,
    operatingPoint: (inputPowers, { end, db }) =>
      (end === 'input' ? atInputBackoff : atOutputBackoff)(model, inputPowers, db),
    stage: {
      gpu(samples, program) {
        const [source, name] = model.shader;
        const gain = wgsl(source, { ...angles, parameter: program.parameters(model.parameters) }).get(name);
        return {
          output: samplesOf(program, pointwise(valuesOf(program, samples), [shader, 'amplified'], { gain, operating })),
          receive({ signal, noise }) {
            const restored = (values: Values): Values => pointwise(values, [shader, 'restored'], { operating });
            return {
              signal: signal.bins
                ? bins.synthesise(restored(signal.bins), program)
                : samplesOf(program, restored(valuesOf(program, signal))),
              noise: wgsl(shader, { before: noise, operating }).get('restoredNoise'),
            };
          },
        };
      },
      twin(rows, { uniforms }) {
        const { drive, outputRe: re, outputIm: im, bussgangGain: linear } = operating.get(uniforms);
        const amplify = (x: Complex): Complex => multiply(multiply(x, model.gain(power(x))), { re, im });
        return {
          output: rows.map((row) => scaleSignal(row, drive).map(amplify)),
          receive: ({ signal, noise }) => ({
            signal: signal.map((row) => scaleSignal(row, 1 / linear)),
            noise: (row, bin) => noise(row, bin) / linear ** 2,
          }),
        };
      },
    },
  };
}
