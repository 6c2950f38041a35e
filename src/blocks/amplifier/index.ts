import shader from '../../../shaders/amplifier/models.wgsl?raw';
import { family } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { real, type Parsed } from '../../options/fields.ts';
import { phasor, scale } from '../../theory/complex.ts';
import type { Antennas } from '../mimo/antennas.ts';
import type { Waveform } from '../waveform/waveform.ts';
import { amplifier, type Amplifier, type Model } from './amplifier.ts';

export interface AmplifierContext {
  readonly waveform: Waveform;
  readonly antennas: Antennas;
}

const DEFAULT_BACKOFF_DB = 6;

const backoffOptions = {
  inputBackoffDb: real(-20, 50)
    .optional()
    .describe(`Input back-off in dB: saturation over mean input power. By default ${DEFAULT_BACKOFF_DB}`),
  outputBackoffDb: real(0.01, 50).optional().describe('Output back-off in dB. Give this or the input back-off'),
};

function driven(
  model: Model,
  { inputBackoffDb, outputBackoffDb }: Parsed<typeof backoffOptions>,
  { waveform }: AmplifierContext,
): Amplifier {
  if (!waveform.grid) refuse('', 'an amplifier needs a signal in time, and link.waveform is "none". Use "ofdm".');
  if (outputBackoffDb === undefined) {
    const db = inputBackoffDb ?? DEFAULT_BACKOFF_DB;
    return { ...amplifier(model, { end: 'input', db }, waveform.bins), derived: { inputBackoffDb: db } };
  }
  if (inputBackoffDb !== undefined)
    refuse('outputBackoffDb', `${outputBackoffDb} is given as well as an input back-off. Remove one.`);
  return amplifier(model, { end: 'output', db: outputBackoffDb }, waveform.bins);
}

const define = family<AmplifierContext, Amplifier>();

export const amplifiers = [
  define({ type: 'none', help: 'A perfect amplifier', options: {}, build: () => ({}) }),
  define({
    type: 'soft-limiter',
    help: 'Linear up to saturation, and flat from there',
    options: backoffOptions,
    build: (options, context) =>
      driven(
        {
          shader: [shader, 'softLimiter'],
          parameters: [],
          gain: (input) => ({ re: Math.max(input, 1) ** -0.5, im: 0 }),
        },
        options,
        context,
      ),
  }),
  define({
    type: 'rapp',
    help: "Rapp's solid-state amplifier: r/(1 + r^2p)^(1/2p), with no change of phase",
    options: {
      ...backoffOptions,
      smoothness: real(0.5, 30)
        .default(2)
        .describe('The smoothness p of the AM/AM curve. The larger, the sharper the knee'),
    },
    build({ smoothness: p, ...options }, context) {
      const gain: Model['gain'] = (input) => ({ re: (1 + input ** p) ** (-0.5 / p), im: 0 });
      return driven({ shader: [shader, 'rapp'], parameters: [p], gain }, options, context);
    },
  }),
  define({
    type: 'saleh',
    help: "Saleh's travelling-wave tube: the amplitude r/(1 + β·r²), and the phase α·r²/(1 + β·r²) with a β of its own",
    options: {
      ...backoffOptions,
      betaAmplitude: real(0.01, 100)
        .default(1.1517)
        .describe('β of the AM/AM curve, which sets where the tube saturates'),
      alphaPhase: real(-100, 100).default(4.0033).describe('α of the AM/PM curve, in radians'),
      betaPhase: real(0, 100).default(9.104).describe('β of the AM/PM curve'),
    },
    build({ betaAmplitude, alphaPhase, betaPhase, ...options }, context) {
      const [alpha, beta] = [alphaPhase / betaAmplitude, betaPhase / betaAmplitude];
      const gain: Model['gain'] = (input) =>
        scale(phasor((alpha * input) / (1 + beta * input) / (2 * Math.PI)), 2 / (1 + input));
      // Alamouti's second slot is conjugated, and AM/PM does not commute with that.
      const needsStream = alphaPhase !== 0 && context.antennas.transmitters > 1;
      return {
        ...driven({ shader: [shader, 'saleh'], parameters: [alpha, beta], gain }, options, context),
        needsStream,
      };
    },
  }),
] as const;
