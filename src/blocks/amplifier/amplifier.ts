import type { UniformValues } from '../../gpu/uniforms.ts';
import { family, type Built } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { real, type Parsed } from '../../options/fields.ts';
import type { Complex } from '../../theory/complex.ts';
import type { Antennas } from '../mimo/antennas.ts';
import { Scaling } from '../stream/scaling.ts';
import type { Sampling, StreamStep } from '../stream/stream-step.ts';
import type { Waveform } from '../waveform/waveform.ts';

/** An amplifier that saturates at an input and an output amplitude of 1. */
export interface Model {
  readonly step: StreamStep;
  /** The complex gain at an input power. Absent where the model has memory, or is no formula of the power. */
  readonly gain?: (inputPower: number) => Complex;
  /** The values of the step's own uniforms. */
  readonly uniforms?: UniformValues;
  /** It turns the phase. Alamouti's second slot is conjugated, and AM/PM does not commute with that. */
  readonly hasPhase?: boolean;
  /** The highest input amplitude that a predistorter may use, where the output still grows past an input of 1. */
  readonly usefulInput?: number;
  /** Of a measured amplifier: the highest input power that its data has, and what that data is, for a warning. */
  readonly measuredTo?: { readonly power: number; readonly name: string };
}

/** How far the mean power lies under saturation, at one end. */
export interface Backoff {
  readonly end: 'input' | 'output';
  readonly db: number;
}

export interface PowerAmplifier extends Model {
  readonly backoff: Backoff;
  /** The gains round it, and round any predistorter, that set its operating point. */
  readonly scaling: Scaling;
  /** It must see each antenna's own stream, and not the rows that a space-time code makes that from. */
  readonly needsStream: boolean;
  readonly saturationDbm?: number;
  /** What a reader must know of this amplifier in this link. */
  readonly warnings?: readonly string[];
}

export interface AmplifierBlock extends Built {
  /** Absent for a perfect amplifier. */
  readonly amplifier?: PowerAmplifier;
}

export interface AmplifierContext {
  readonly waveform: Waveform;
  readonly antennas: Antennas;
  readonly sampling: Sampling;
}

export const defineAmplifier = family<AmplifierContext, AmplifierBlock>();

const DEFAULT_BACKOFF_DB = 6;

export const backoffOptions = {
  inputBackoffDb: real(-20, 50)
    .optional()
    .describe(`Input back-off in dB: saturation over mean input power. By default ${DEFAULT_BACKOFF_DB}`),
  outputBackoffDb: real(0.01, 50).optional().describe('Output back-off in dB. Give this or the input back-off'),
};

export const driveOptions = {
  ...backoffOptions,
  saturationDbm: real(-100, 120)
    .optional()
    .describe('The output power at saturation, with which results give powers in dBm and watts'),
};

/** A model at the back-off that its options give. */
export function driven(
  model: Model & Pick<PowerAmplifier, 'warnings'>,
  { inputBackoffDb, outputBackoffDb, saturationDbm }: Parsed<typeof driveOptions>,
  { waveform, antennas }: AmplifierContext,
  usualBackoffDb = DEFAULT_BACKOFF_DB,
): AmplifierBlock {
  if (!waveform.grid) refuse('', 'an amplifier needs a signal in time, and link.waveform is "none". Use "ofdm".');
  if (inputBackoffDb !== undefined && outputBackoffDb !== undefined)
    refuse('outputBackoffDb', `${outputBackoffDb} is given as well as an input back-off. Remove one.`);
  const backoff: Backoff =
    outputBackoffDb === undefined
      ? { end: 'input', db: inputBackoffDb ?? usualBackoffDb }
      : { end: 'output', db: outputBackoffDb };
  const needsStream = model.step.memory > 0 || (Boolean(model.hasPhase) && antennas.transmitters > 1);
  return {
    amplifier: { ...model, backoff, needsStream, saturationDbm, scaling: new Scaling() },
    derived: backoff.end === 'input' ? { inputBackoffDb: backoff.db } : {},
  };
}
