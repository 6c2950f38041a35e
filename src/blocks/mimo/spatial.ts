import { refuse } from '../../options/errors.ts';
import { integer, choice, real } from '../../options/fields.ts';
import { nearest } from '../../options/phrases.ts';
import { prominence } from '../../options/prominence.ts';
import { fromDb } from '../../theory/complex.ts';
import { sequence } from '../step.ts';
import { type MimoContext, type Antennas, defineMimo } from './antennas.ts';
import { detection } from './detector.ts';
import { type Precoding, precodedLink } from './precoder.ts';

const [MAX_LAYERS, MAX_TRANSMITTERS] = [8, 64];
const USUAL_LAYERS = 2;
const USUAL_DESIGN_SNR_DB = 10;

const options = {
  transmitters: integer(1, MAX_TRANSMITTERS)
    .optional()
    .describe('Transmit antennas. By default one for each layer')
    .register(prominence, { leading: true }),
  layers: integer(1, MAX_LAYERS)
    .optional()
    .describe(
      `Codewords side by side, which share the power. With a precoder each goes to a user. By default one for each antenna, or with a precoder ${USUAL_LAYERS}`,
    )
    .register(prominence, { leading: true }),
  precoder: choice('none', 'mrt', 'zf', 'rzf')
    .default('none')
    .describe(
      'None, where the receiver separates the layers; or maximum ratio, zero forcing or regularised zero forcing, from the known channel',
    )
    .register(prominence, { leading: true }),
  designSnrDb: real(-60, 200)
    .optional()
    .describe(
      `The Es/N0 that rzf is regularised for. By default that of each point, or ${USUAL_DESIGN_SNR_DB} dB under a measure without noise`,
    )
    .register(prominence, { applies: ({ precoder }) => precoder === 'rzf' }),
};

function withoutPrecoder(
  layers: number,
  transmitters: number,
  { antennas: receivers = layers, detector = 'mmse' }: MimoContext,
): Antennas {
  if (layers !== transmitters)
    refuse(
      'precoder',
      `"none" gives each layer an antenna, and there are ${layers} layers on ${transmitters}. Make them equal, up to ${MAX_LAYERS}, or choose "mrt", "zf" or "rzf".`,
    );
  if (receivers < layers && detector === 'zf')
    refuse('/link.receiver.antennas', `${receivers} cannot force ${layers} layers apart. Use ${layers} or more.`);
  return {
    layers,
    transmitters,
    receivers,
    slots: 1,
    diversity: detector === 'zf' || layers === 1 ? receivers - layers + 1 : undefined,
    encode: () => sequence<'rows'>(),
    equalise: (channel) => detection(layers, receivers, detector, channel),
  };
}

function withPrecoder(precoding: Precoding, { antennas: receivers, waveform }: MimoContext): Antennas {
  const { kind, users, antennas } = precoding;
  if (!waveform.grid || waveform.constantEnvelope)
    refuse(
      'precoder',
      `"${kind}" weighs each subcarrier of each antenna, and this waveform does not send those as they are. Use "ofdm".`,
    );
  if (users > antennas)
    refuse('layers', `${users} are more than the ${antennas} antennas can serve. ${nearest([antennas])}`);
  if (receivers !== undefined && receivers !== 1)
    refuse('/link.receiver.antennas', `${receivers} is given, and each user of a precoder has 1. Remove it.`);
  return {
    layers: users,
    transmitters: antennas,
    receivers: users,
    slots: 1,
    diversity: kind === 'zf' || users === 1 ? antennas - users + 1 : undefined,
    encode: () => sequence<'rows'>(),
    ...precodedLink(precoding, waveform.grid),
  };
}

export const spatial = defineMimo({
  type: 'spatial',
  help: 'Spatial multiplexing, to one receiver or through a precoder to users of one antenna each. The channel is by default Rayleigh',
  options,
  build({ precoder, designSnrDb, ...given }, context) {
    const precoded = precoder !== 'none';
    const { layers = Math.min(given.transmitters ?? USUAL_LAYERS, precoded ? USUAL_LAYERS : MAX_LAYERS) } = given;
    const { transmitters = layers } = given;
    const design = {
      designNoise: fromDb(-(designSnrDb ?? USUAL_DESIGN_SNR_DB)),
      followsNoise: designSnrDb === undefined,
    };
    return {
      ...(precoded
        ? withPrecoder({ kind: precoder, users: layers, antennas: transmitters, ...design }, context)
        : withoutPrecoder(layers, transmitters, context)),
      multiplexed: layers > 1,
      needsKnownChannel: true,
      derived: { layers, transmitters },
      unused: { designSnrDb: precoder !== 'rzf' && 'the precoder is not "rzf"' },
    };
  },
});
