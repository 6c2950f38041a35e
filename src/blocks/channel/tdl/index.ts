import shader from '../../../../shaders/channel/tdl.wgsl?raw';
import { computed, times } from '../../../gpu/graph/values.ts';
import { wgsl } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { choice, real, type Parsed } from '../../../options/fields.ts';
import { quote } from '../../../options/phrases.ts';
import { prominence } from '../../../options/prominence.ts';
import { add, fromDb, power, scale, ZERO } from '../../../theory/complex.ts';
import { range, sum } from '../../../theory/integers.ts';
import { legendreCoefficient } from '../../../theory/legendre.ts';
import type { PathGains } from '../../mimo/antennas.ts';
import { advanceFor, keptShare, periodOf } from '../../stream/prefix.ts';
import { defineChannel, type Channel, type ChannelContext, type Convolution } from '../channel.ts';
import { oscillatorOf, oscillatorOptions } from '../oscillator.ts';
import { cyclicConvolution, linearConvolution, type DelayLine } from './convolution.ts';
import { overSpectrum, tapGains, type FadingTap, type Motion } from './jakes.ts';
import { TDL_PROFILES, type ProfileName, type TdlProfile } from './profiles.ts';
import { frequencyResponse, frequencyResponses } from './response.ts';

const DEFAULT_DELAY_SPREAD_NS = 100;
/** In symbols. */
const MAX_DELAY = 2.5;
/** In subcarrier spacings. */
const MAX_DOPPLER = 0.5;

const options = {
  profile: choice(...(Object.keys(TDL_PROFILES) as [ProfileName, ...ProfileName[]]))
    .default('tdl-c')
    .describe(
      'The power delay profile, from 3GPP TR 38.901, TS 38.104 or TS 36.104. A name such as EVA70 or TDLC300-100 sets the Doppler shift too',
    ),
  delaySpreadNs: real(0, 1e9)
    .optional()
    .describe(`The RMS delay spread of TDL-A to TDL-E. By default ${DEFAULT_DELAY_SPREAD_NS}`)
    .register(prominence, { applies: ({ profile }) => String(profile).startsWith('tdl-') }),
  dopplerHz: real(0, 1e9)
    .default(0)
    .describe('The maximum Doppler shift of the Jakes spectrum: speed × carrier frequency / c'),
  ...oscillatorOptions,
};

/** The taps at unit total power, with the line of sight as one of them. `unit` is the samples in one unit of the delays. */
function tapsOf({ delays, powersDb, lineOfSightDb }: TdlProfile, unit: number): FadingTap[] {
  const taps: FadingTap[] = delays.map((delay, tap) => ({ delay: delay * unit, power: fromDb(powersDb[tap]) }));
  if (lineOfSightDb !== undefined) taps.push({ delay: 0, power: fromDb(lineOfSightDb), lineOfSight: true });
  const total = sum(taps.map((tap) => tap.power));
  return taps.map((tap) => ({ ...tap, power: tap.power / total }));
}

/** The response of each tap's mean gain over a fading block, times the share of the tap that stays on its own subcarrier. */
function meanGains({ taps, gains, grid, antennas }: DelayLine, shares: readonly number[]): PathGains {
  const { transmitters, slots, receivers } = antennas;
  const paths = transmitters * receivers;
  const varies = gains.terms > 1;
  const BINS = grid.samplesPerSymbol;
  // A precoder has hundreds of paths, and neither it nor its users look outside the subcarriers in use.
  const farthest = grid.frequencies.reduce((most, frequency) => Math.max(most, Math.abs(frequency)), 0);
  const WIDTH = antennas.precode ? Math.min(BINS, 2 * farthest + 2) : BINS;
  return {
    gpu: (blocks, program) =>
      program.once(shares, () => {
        const mean = wgsl(shader, { SLOTS: varies ? slots : 1, gains: gains.gpu(blocks * slots, program) });
        const means = computed({ block: varies ? blocks : 1, path: paths, tap: taps.length }, mean.get('meanGain'));
        const kept = times(
          program,
          means,
          shares.map((re) => ({ re, im: 0 })),
        );
        const meanResponses = frequencyResponses(program, kept, taps, BINS, WIDTH);
        return wgsl(shader, { meanResponses, BINS, WIDTH, BLOCKS_HELD: varies ? 1 : blocks }).get('gainOnBin');
      }),
    twin(frame, block, bins, blocks) {
      const responses = range(paths).map((path) => {
        const inSlots = range(slots).map((slot) => gains.twin(frame, blocks * slots, block * slots + slot, path)[0]);
        const means = shares.map((share, tap) =>
          scale(inSlots.map((own) => own[tap]).reduce(add, ZERO), share / slots),
        );
        return frequencyResponse(means, taps, bins);
      });
      return (path, bin) => responses[path][bin];
    },
  };
}

function fadingLine(taps: readonly FadingTap[], motion: Motion, line: DelayLine, transmitterMemory: number): Channel {
  const { grid, antennas } = line;
  const { doppler, period } = motion;
  const blockPeriod = antennas.slots * period;
  const memory = Math.ceil(Math.max(...taps.map(({ delay }) => delay)));
  const shares = taps.map(({ delay }) => keptShare(Math.round(delay), grid));
  // The power of a unit sinusoid's mean over the FFT windows of a block.
  const meanPower = (shift: number): number =>
    power(legendreCoefficient(0, shift)) * Math.cos(Math.PI * shift * (blockPeriod - period)) ** 2;
  const profile = taps.map((tap, i) => ({
    delay: tap.delay,
    power: tap.power * shares[i] ** 2 * overSpectrum(tap, doppler, blockPeriod, meanPower),
  }));
  const correlation = (blocks: number): number => {
    const lag = blocks * blockPeriod;
    const turned = (shift: number): number => Math.cos(2 * Math.PI * shift * lag);
    return sum(taps.map((tap) => tap.power * overSpectrum(tap, doppler, lag, turned)));
  };

  const interference = Math.max(0, 1 - sum(profile.map((tap) => tap.power)));
  const advance = advanceFor(grid, transmitterMemory, memory);
  let convolution: Convolution | undefined;
  if (memory > grid.prefixSamples - grid.windowSamples || transmitterMemory > 0)
    convolution = { from: 'stream', step: linearConvolution(line, memory, advance), memory, interference };
  else if (doppler > 0) convolution = { from: 'bins', step: cyclicConvolution(line), memory, interference };

  const steady = sum(taps.map((tap) => (tap.lineOfSight ? tap.power : 0)));
  const gains = meanGains(line, shares);
  return {
    fading: true,
    selective: true,
    kFactor: steady / (1 - steady),
    gains,
    profile,
    correlation,
    convolution,
    lastEcho: memory,
  };
}

/** 3GPP's tests name a profile with its Doppler shift in Hz, as in EVA70 and TDLC300-100. */
function longhand(given: Record<string, unknown>): Record<string, unknown> {
  const { profile, dopplerHz } = given;
  const parts =
    typeof profile === 'string'
      ? /^(e[pv]a|etu|tdl-?(?:a30|b100|c300)(?=[ _-]))[ _-]?(\d+(?:\.\d+)?) ?(?:hz)?$/i.exec(profile)
      : null;
  if (!parts) return given;
  if (dopplerHz !== undefined && Number(dopplerHz) !== Number(parts[2]))
    refuse(
      'dopplerHz',
      `${quote(dopplerHz)} is not the ${parts[2]} Hz of ${quote(profile)}. Remove it, or use the profile "${parts[1]}".`,
    );
  return { ...given, profile: parts[1], dopplerHz: Number(parts[2]) };
}

function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

function build(given: Parsed<typeof options>, context: ChannelContext): Channel {
  const { waveform, subcarrierSpacingHz: spacingHz, antennas } = context;
  const { grid } = waveform;
  if (!grid) refuse('', '"tdl" needs subcarriers, and link.waveform is "none". Use "ofdm", or the channel "rayleigh".');
  if (spacingHz === undefined)
    refuse(
      '',
      '"tdl" has its delays in ns, and this link has no sample rate. Set link.waveform.subcarrierSpacingHz, such as 30000, or start from a preset.',
    );
  const profile: TdlProfile = TDL_PROFILES[given.profile];
  if (!profile.scalable && given.delaySpreadNs !== undefined)
    refuse(
      'delaySpreadNs',
      `${given.delaySpreadNs} cannot scale "${given.profile}", whose delays are fixed. Remove it, or use "tdl-a" to "tdl-e".`,
    );
  const delaySpreadNs = profile.scalable ? (given.delaySpreadNs ?? DEFAULT_DELAY_SPREAD_NS) : undefined;
  const [lastNs, symbolNs] = [Math.max(...profile.delays) * (delaySpreadNs ?? 1), 1e9 / spacingHz];
  if (lastNs > MAX_DELAY * symbolNs)
    refuse(
      profile.scalable ? 'delaySpreadNs' : 'profile',
      `${delaySpreadNs ?? `"${given.profile}"`} puts the last echo at ${rounded(lastNs)} ns, over ${MAX_DELAY} symbols of ${rounded(symbolNs)} ns. Use shorter delays, or a smaller subcarrier spacing.`,
    );
  if (given.dopplerHz > MAX_DOPPLER * spacingHz)
    refuse(
      'dopplerHz',
      `${given.dopplerHz} is over half the subcarrier spacing of ${spacingHz} Hz. Use at most ${MAX_DOPPLER * spacingHz}.`,
    );

  const taps = tapsOf(profile, ((delaySpreadNs ?? 1) * grid.samplesPerSymbol) / symbolNs);
  const motion = { doppler: given.dopplerHz / spacingHz, period: periodOf(grid) / grid.samplesPerSymbol };
  const gains = tapGains(taps, motion, antennas.transmitters * antennas.receivers);
  return {
    ...fadingLine(taps, motion, { taps, gains, grid, antennas }, context.transmitterMemory),
    oscillator: oscillatorOf(given, waveform),
    derived: { delaySpreadNs },
  };
}

export const tdl = defineChannel({
  type: 'tdl',
  longhand,
  help: "A tapped delay line of 3GPP's with Jakes fading, which is continuous within a frame, and white noise",
  options,
  build,
});
