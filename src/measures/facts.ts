// What a curve of a result says of its link, whatever the measure.
import type { CodeFacts } from '../blocks/coding/code.ts';
import type { LinkSettings } from '../blocks/slots.ts';
import { type Interval } from '../theory/intervals.ts';

export interface Estimated extends Interval {
  readonly value: number;
}

/** Mean RF power over mean supply power, as a share of 1, for ideal amplifiers of two classes. */
export type Efficiency<Figure = Estimated> = Readonly<Record<'classA' | 'classB', Figure>>;

export interface EnvelopeFacts {
  /** The cubic metric of the signal that goes into any predistorter and amplifier. */
  readonly cubicMetricDb?: Estimated;
  /** Absent without an amplifier. */
  readonly efficiency?: Efficiency;
}

/** What a link's reduction methods, front end and amplifier do to the signal, and what they cost. Any measure gives it for such a link. */
export interface TransmitterFacts extends EnvelopeFacts {
  /** Bits for each symbol, over all antennas. */
  readonly sideInformationBits: number;
  /** The share of information bits that reserved tones and a roll-off take, and that side information would. No SNR is charged for the latter. */
  readonly rateLoss: number;
  /** The change of mean power by the methods and the front end, before rescaling. */
  readonly powerChangeDb?: Estimated;
  /** The error power on the points over the signal's, after each subcarrier has been equalised. Absent if there is none. */
  readonly evmDb?: Estimated;
  /** With spatial multiplexing: the EVM of each antenna. */
  readonly antennaEvmsDb?: readonly Estimated[];
  /** The power in the bins not in use over that in the rest, symbol by symbol. Absent if there is none. */
  readonly outOfBandDb?: Estimated;
  /** The means of what blocks report, such as `kappa`. A second block's has its position in the list after the name. */
  readonly readings: Readonly<Record<string, Estimated>>;
}

/** The operating point of an amplifier. */
export interface AmplifierFacts {
  readonly inputBackoffDb: number;
  readonly outputBackoffDb: number;
  /** The mean power. Absent unless the amplifier's saturation is known in dBm. */
  readonly outputPowerDbm?: number;
}

/** A recording's figures within its bursts, against their mean power. */
export interface BurstFacts {
  /** The share of the recording's time. */
  readonly share: number;
  readonly meanPowerDb: number;
  readonly peakToAverageDb?: number;
  readonly peakBetweenSamplesDb?: number;
  readonly cubicMetricDb: number;
  readonly levels: readonly Readonly<Record<'probability' | 'db', number>>[];
}

/** What every curve of a result says, whatever its measure. */
export interface CurveFacts {
  readonly label: string;
  /** This curve's own link, whole. */
  readonly link: LinkSettings;
  /** The value of each swept path. */
  readonly swept: Readonly<Record<string, unknown>>;
  /** The file, where the link's source is one. */
  readonly recording?: Readonly<Record<'file' | 'sha256' | 'format', string>>;
  /** Absent without a code. */
  readonly code?: CodeFacts;
  readonly amplifier?: AmplifierFacts;
  /** Absent without reduction methods, a front end or an amplifier, unless the measure takes the spectrum. */
  readonly transmitter?: TransmitterFacts;
  /** With a predistorter: the ACLR of the same link without it, at the same output power. */
  readonly aclrWithoutPredistortionDb?: Estimated;
  /** For a recording that is too coarse to show its peaks: the highest peak after interpolation, over the mean power. */
  readonly peakBetweenSamplesDb?: number;
  /** Present for a recording with silence in it. */
  readonly bursts?: BurstFacts;
  /** What a reader must know before using the curve's figures. Absent if there is nothing. */
  readonly warnings?: readonly string[];
  readonly samples: number;
  /** What `samples` counts, such as `symbols`. */
  readonly unit: string;
  readonly seconds: number;
}
