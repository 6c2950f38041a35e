import type { CodeFacts } from '../blocks/coding/code.ts';
import type { LinkSettings } from '../blocks/link.ts';
import type { Settings } from '../options/component.ts';
import { ABSENT, compact, grouped } from '../presentation/numbers.ts';
import type { Report } from '../presentation/report.ts';
import type { TransmitterFacts } from './transmitter.ts';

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
  /** The operating point of any amplifier. */
  readonly amplifier?: Readonly<Record<'inputBackoffDb' | 'outputBackoffDb', number>>;
  /** Absent without reduction methods or an amplifier. */
  readonly transmitter?: TransmitterFacts;
  readonly samples: number;
  /** What `samples` counts, such as `symbols`. */
  readonly unit: string;
  readonly seconds: number;
}

export type MeasuredCurve<Outcome> = CurveFacts & Outcome;

/** As much of a result as a measure's view reads. */
export interface Measured<Outcome> {
  readonly complete: boolean;
  readonly experiment: { readonly measure: Settings };
  readonly curves: readonly MeasuredCurve<Outcome>[];
}

/** Turns a measure's result into figures, tables and CSV rows, for the page and the command alike. */
export type View<Outcome> = (result: Measured<Outcome>) => Report;

export function effortColumns(unit: string): string[] {
  return [unit[0].toUpperCase() + unit.slice(1), 'Per second'];
}

export function effortCells({ samples, seconds }: CurveFacts): string[] {
  return [grouped(samples), seconds > 0 ? compact(samples / seconds) : ABSENT];
}
