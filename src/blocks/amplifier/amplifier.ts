import type { UniformValues } from '../../gpu/uniforms.ts';
import { family, type Built } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { choice, real, type Parsed } from '../../options/fields.ts';
import { toDb, type Complex } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import type { Antennas } from '../mimo/antennas.ts';
import { Scaling } from '../stream/scaling.ts';
import type { StreamStep } from '../stream/stream-step.ts';
import type { Waveform } from '../waveform/waveform.ts';

/** What a predistorter must know of an amplifier. */
export interface PredistorterRange {
  /** The highest input amplitude that the predistorter may use. */
  readonly usefulInput: number;
  /** The small-signal amplitude gain, which the predistorter starts by undoing. */
  readonly linearGain: number;
}

/** An amplifier that saturates at an input and an output amplitude of 1. */
export interface Model {
  readonly step: StreamStep;
  /** The complex gain at an input power. Absent where the model has memory, or is no formula of the power. */
  readonly gain?: (inputPower: number) => Complex;
  /** The values of the step's own uniforms, with which its output comes some samples early. */
  readonly uniforms?: (advance: number) => UniformValues;
  /** For a model with memory: its taps, among which lies its delay, and the sample rate that they hold for. */
  readonly taps?: number;
  readonly sampleRateHz?: number;
  /** The model has AM/PM. Alamouti's second slot is conjugated, and AM/PM does not commute with that. */
  readonly hasPhase?: boolean;
  /** By default a predistorter may use inputs up to 1, and starts from a gain of 1. */
  readonly predistorterRange?: () => Partial<PredistorterRange>;
  /** For a measured amplifier: the highest input power that its data has, and what that data is, for a warning. */
  readonly measuredTo?: { readonly power: number; readonly name: string };
}

/** How far the mean power lies under saturation, at one end. */
export interface Backoff {
  readonly end: 'input' | 'output';
  readonly db: number;
}

export interface PowerAmplifier extends Model {
  readonly backoff: Backoff;
  /** The input gain that sets the back-off, before any predistorter, and the output gain that restores a mean power of 1. */
  readonly scaling: Scaling;
  /** The amplifier must work on each antenna's stream after the space-time code, since it does not commute with that code. */
  readonly needsStream: boolean;
  readonly saturationDbm?: number;
  /** The saturation is to be found from RAN4's reference point; see measures/mpr/calibration.ts. */
  readonly calibrated?: boolean;
}

export interface AmplifierBlock extends Built {
  /** Absent for a perfect amplifier. */
  readonly amplifier?: PowerAmplifier;
}

export interface AmplifierContext {
  readonly waveform: Waveform;
  readonly antennas: Antennas;
}

export const defineAmplifier = family<AmplifierContext, AmplifierBlock>();

const DEFAULT_BACKOFF_DB = 6;
/** A curve's knee is looked for in steps of 0.01 dB, from 80 dB under its end. */
const [RANGE_DECADES, RANGE_STEPS] = [4, 8000];

export const backoffOptions = {
  inputBackoffDb: real(-20, 50)
    .optional()
    .describe(`Input back-off in dB: saturation over mean input power. By default ${DEFAULT_BACKOFF_DB}`),
  outputBackoffDb: real(0.01, 50).optional().describe('Output back-off in dB. Give this or the input back-off'),
  calibration: choice('ran4')
    .optional()
    .describe(
      'Scale the amplifier as RAN4 does, in place of its saturation in dBm: 100 blocks of DFT-s-OFDM with QPSK have an ACLR of 30 dB at 22 dBm',
    ),
};

export const driveOptions = {
  ...backoffOptions,
  saturationDbm: real(-100, 120)
    .optional()
    .describe('The output power at saturation, with which results give powers in dBm and watts'),
};

/**
 * What a predistorter must know of a measured curve, whose data may run far past its knee. Of a curve that ends over 5 dB
 * compressed, it uses the part down to 3 dB, since a polynomial cannot follow the steep inverse of the rest.
 */
export function predistorterRange(gainAt: (amplitude: number) => number): Partial<PredistorterRange> {
  const amplitudes = range(RANGE_STEPS + 1).map((step) => 10 ** (RANGE_DECADES * (step / RANGE_STEPS - 1)));
  const gains = amplitudes.map(gainAt);
  const linearGain = Math.max(...gains);
  if (toDb((linearGain / gains[RANGE_STEPS]) ** 2) <= 5) return {};
  const compressed = amplitudes.find(
    (r, i) => i > gains.indexOf(linearGain) && r * linearGain >= 1 && gains[i] <= linearGain * Math.SQRT1_2,
  );
  return compressed === undefined ? {} : { usefulInput: compressed, linearGain };
}

/** A model at the back-off that its options give. */
export function driven(
  model: Model,
  { inputBackoffDb, outputBackoffDb, saturationDbm, calibration }: Parsed<typeof driveOptions>,
  { waveform, antennas }: AmplifierContext,
  usualBackoffDb = DEFAULT_BACKOFF_DB,
): AmplifierBlock {
  if (!waveform.grid) refuse('', 'an amplifier needs a signal in time, and link.waveform is "none". Use "ofdm".');
  if (inputBackoffDb !== undefined && outputBackoffDb !== undefined)
    refuse('outputBackoffDb', `${outputBackoffDb} is given as well as an input back-off. Remove one.`);
  if (calibration && saturationDbm !== undefined)
    refuse('saturationDbm', `${saturationDbm} is given as well as a calibration, which finds it. Remove one.`);
  const backoff: Backoff =
    outputBackoffDb === undefined
      ? { end: 'input', db: inputBackoffDb ?? usualBackoffDb }
      : { end: 'output', db: outputBackoffDb };
  const needsStream = model.step.memory > 0 || (Boolean(model.hasPhase) && antennas.transmitters > 1);
  return {
    amplifier: {
      ...model,
      backoff,
      needsStream,
      saturationDbm,
      calibrated: Boolean(calibration),
      scaling: new Scaling(),
    },
    derived: backoff.end === 'input' ? { inputBackoffDb: backoff.db } : {},
  };
}
