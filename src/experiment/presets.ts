import { STANDARDS, type Standard } from '../blocks/limits.ts';
import type { WrittenLink } from '../blocks/slots.ts';
import { gridOptions } from '../blocks/waveform/grid.ts';
import { waveforms } from '../blocks/waveform/index.ts';
import { kindNamed, longForm } from '../options/component.ts';
import { refuse, within } from '../options/errors.ts';
import { spelledLike } from '../options/fields.ts';
import { quote, suggestion } from '../options/phrases.ts';
import { overrideLink } from './override.ts';

/** The link of a standard. Its window is one with which a linear amplifier meets the standard's limits. */
export interface Preset {
  readonly link: WrittenLink;
  /** What `"code": "standard"` stands for, where the link itself has no code. */
  readonly code?: WrittenLink['code'];
  /** Absent where the link's allocation gives it. */
  readonly subcarrierSpacingHz?: number;
  readonly standard: Standard;
  readonly models: string;
  readonly omits: string;
  readonly source: string;
}

type Block = Readonly<Record<string, unknown>>;

const HE_PILOTS = [24, 92, 158, 226, 266, 334, 400, 468];
const LTE = { subcarriers: 1200, fftSize: 2048, cyclicPrefix: 144, window: 8, channelSpacing: 1333.33 };
const NR = { fftSize: 4096, cyclicPrefix: 288, window: 56, channelSpacing: 3333.33 };
const unlessAsked = (what: string, option: string): string => `${what} (unless ${option})`;
const WIFI_LABELLING = unlessAsked("the standard's bit labelling", 'modulation.labelling is "802.11"');
const OWN_LABELLING =
  "the standard's bit labelling: the points are Gray-coded in another order, so it is not bit-exact";
const CHANNEL_CODE = unlessAsked('the channel code', 'code is "standard"');
const CELLULAR_OMISSIONS = `${CHANNEL_CODE}, the scrambler, reference and control signals, the longer prefix of every half millisecond's first symbol, and ${unlessAsked("the standard's bit labelling", 'modulation.labelling is "3gpp"')}`;

export const presets = {
  '802.11a': {
    link: {
      // With the tail, this fills whole symbols at each of the eight rates.
      code: { type: 'convolutional', generators: ['133', '171'], puncturing: '3/4', frameBits: 8634 },
      interleaver: '802.11',
      modulation: '64qam',
      waveform: {
        type: 'ofdm',
        subcarriers: 52,
        fftSize: 64,
        dcNull: true,
        cyclicPrefix: 16,
        window: 2,
        channelWidth: 53,
        pilots: [-21, -7, 7, 21],
        pilotValues: [1, 1, 1, -1],
      },
    },
    subcarrierSpacingHz: 312_500,
    standard: STANDARDS.wifi,
    models:
      '802.11a and g at 54 Mb/s: 48 data subcarriers and 4 pilots 312.5 kHz apart, the code, its puncturing and the interleaver. Change modulation and puncturing for the other rates',
    omits: `the preamble, the SIGNAL field, the scrambler, whose output and pilot signs are random here, and ${WIFI_LABELLING}`,
    source: 'IEEE Std 802.11, the OFDM PHY',
  },
  '802.11ax-80': {
    link: {
      modulation: '1024qam',
      waveform: {
        type: 'ofdm',
        subcarriers: 996,
        fftSize: 1024,
        dcNull: true,
        dcWidth: 5,
        cyclicPrefix: 64,
        window: 16,
        channelWidth: 1001,
        pilots: [...HE_PILOTS.map((pilot) => -pilot).reverse(), ...HE_PILOTS],
        pilotValues: [1, 1, 1, -1, -1, 1, 1, 1],
      },
    },
    code: { type: 'wifi-ldpc', rate: 5 / 6 },
    subcarrierSpacingHz: 78_125,
    standard: STANDARDS.highEfficiencyWifi,
    models:
      '802.11ax in 80 MHz, one unit of 996 tones: 980 for data and 16 pilots, 78.125 kHz apart, 5 nulls at DC and a prefix of 0.8 µs',
    omits: `${CHANNEL_CODE}, the preamble, the shift of the pilot values from one symbol to the next, and ${WIFI_LABELLING}`,
    source: 'IEEE Std 802.11ax-2021, clause 27',
  },
  'lte-20-down': {
    link: { modulation: '64qam', waveform: { type: 'ofdm', ...LTE, dcNull: true, channelWidth: 1201 } },
    code: { type: 'turbo', rate: 3 / 4 },
    subcarrierSpacingHz: 15_000,
    standard: STANDARDS.lteBaseStation,
    models: 'The LTE downlink in 20 MHz: 100 resource blocks at 15 kHz, a null at DC and the normal prefix',
    omits: CELLULAR_OMISSIONS,
    source: '3GPP TS 36.211',
  },
  'lte-20-up': {
    link: { modulation: '16qam', waveform: { type: 'sc-fdma', ...LTE, channelWidth: 1200 } },
    code: { type: 'turbo', rate: 3 / 4 },
    subcarrierSpacingHz: 15_000,
    standard: STANDARDS.lteHandset,
    models: 'The LTE uplink in 20 MHz: one user on 100 resource blocks at 15 kHz, and the normal prefix',
    omits: `the shift by half a subcarrier, ${CELLULAR_OMISSIONS}`,
    source: '3GPP TS 36.211',
  },
  'nr-100': {
    link: { modulation: '256qam', waveform: { type: 'ofdm', subcarriers: 3276, ...NR, channelWidth: 3276 } },
    code: { type: 'nr-ldpc', rate: 3 / 4, crc: true },
    subcarrierSpacingHz: 30_000,
    standard: STANDARDS.nrBaseStation,
    models: '5G NR CP-OFDM in 100 MHz: 273 resource blocks at 30 kHz, and the normal prefix',
    omits: CELLULAR_OMISSIONS,
    source: '3GPP TS 38.211 and TS 38.101-1',
  },
  'nr-100-dfts': {
    link: { modulation: '64qam', waveform: { type: 'sc-fdma', subcarriers: 3240, ...NR, channelWidth: 3277 } },
    code: { type: 'nr-ldpc', rate: 3 / 4, crc: true },
    subcarrierSpacingHz: 30_000,
    standard: STANDARDS.nrHandset,
    models: '5G NR DFT-s-OFDM in 100 MHz: 270 resource blocks at 30 kHz, the most whose DFT size is made of 2, 3 and 5',
    omits: CELLULAR_OMISSIONS,
    source: '3GPP TS 38.211 and TS 38.101-1',
  },
  'nr-uplink': {
    link: { allocation: { type: 'nr' }, waveform: { type: 'sc-fdma' } },
    code: { type: 'nr-transport-block' },
    standard: STANDARDS.nrHandset,
    models:
      "A 5G NR handset of power class 3 on any resource blocks of any channel, with DFT-s-OFDM or CP-OFDM and RAN4's limits",
    omits: `${CHANNEL_CODE}, ${unlessAsked('the DMRS', 'dmrs names it')}, the scrambler, the longer prefix of every half millisecond's first symbol, and ${unlessAsked("the standard's bit labelling", 'modulation.labelling is "3gpp"')}`,
    source: '3GPP TS 38.211, TS 38.214 and TS 38.101-1',
  },
  'dvb-t2-32k': {
    link: {
      modulation: '256qam',
      waveform: {
        type: 'ofdm',
        subcarriers: 27265,
        fftSize: 32768,
        cyclicPrefix: 256,
        window: 128,
        channelSpacing: 28672,
        channelWidth: 27265,
      },
    },
    subcarrierSpacingHz: 64e6 / 7 / 32768,
    standard: STANDARDS.terrestrialTelevision,
    models: 'DVB-T2 in 8 MHz: the 32K mode with its 27,265 normal carriers, and a guard interval of 1/128',
    omits: `the codes, the rotated constellation, the P1 and P2 symbols, reserved tones, the pilots, whose carriers have data here, and ${OWN_LABELLING}`,
    source: 'ETSI EN 302 755',
  },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof presets;
export const PRESET_NAMES = Object.keys(presets) as PresetName[];

export function presetNamed(written: unknown): PresetName {
  return (
    spelledLike(written, PRESET_NAMES) ??
    refuse('preset', `${quote(written)} is unknown. ${suggestion(written, PRESET_NAMES)}`)
  );
}

function withStandardCode(name: PresetName): Block {
  const { link, code = link.code }: Preset = presets[name];
  return {
    ...link,
    code: code ?? refuse('code', `"standard" has no code for ${name}. Name a code, such as "ldpc" with its matrix.`),
  };
}

/** The preset's window, shortened in proportion where the link's own prefix is shorter than the preset's. */
function windowFor(usual: Block, own: Block): number {
  const [window, usualPrefix] = [Number(usual.window), Number(usual.cyclicPrefix)];
  const prefix = gridOptions.cyclicPrefix.safeParse(own.cyclicPrefix ?? usualPrefix).data ?? usualPrefix;
  const samples = prefix < 1 ? prefix * Number(own.fftSize ?? usual.fftSize) : prefix;
  return Math.min(window, Math.floor((window * samples) / usualPrefix));
}

/** A preset's link for a waveform of any type, which keeps as much of the preset's grid as the type has options for. */
function withGridFor(link: Block, written: unknown): Block {
  const [usual, own] = [longForm(link.waveform), longForm(written)];
  const { type, options } = within('waveform', () => kindNamed(waveforms, own.type ?? usual.type));
  const kept = Object.entries({ ...usual, ...('window' in usual && { window: windowFor(usual, own) }) }).filter(
    ([name]) => name in options,
  );
  // An interleaver is made for the data subcarriers that the pilots leave.
  const interleaver = 'pilots' in options ? link.interleaver : undefined;
  return { ...link, interleaver, waveform: { type, ...Object.fromEntries(kept) } };
}

/** A link with its preset written out. Its own blocks change the preset's, as a curve's change the shared link's. */
export function withoutPreset({ preset, ...own }: Block): Block {
  if (preset === undefined) return own;
  const name = presetNamed(preset);
  const { type, ...options } = longForm(own.code);
  const standard = type === undefined ? 'mcs' in options : spelledLike(type, ['standard']);
  const base = withGridFor(standard ? withStandardCode(name) : presets[name].link, own.waveform);
  const waveform = { ...longForm(own.waveform), type: longForm(base.waveform).type };
  return overrideLink(base, { ...own, waveform, ...(standard && { code: options }) });
}
