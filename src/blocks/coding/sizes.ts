import { refuse } from '../../options/errors.ts';
import { integer, real } from '../../options/fields.ts';
import { prominence } from '../../options/prominence.ts';
import { clamp } from '../../theory/integers.ts';
import { frameBitsOption } from './code.ts';

// The sizes of a code with rate matching: any two of frameBits, codedBits and rate give the third.

export const codedBitsOption = integer(1, 2 ** 18)
  .optional()
  .describe('Coded bits that a frame sends, after rate matching');
export const rateOption = real(0.01, 1)
  .optional()
  .describe('Information bits over coded bits, such as 1/2')
  .register(prominence, { leading: true });
export const redundancyVersionOption = integer(0, 3).describe(
  "Where in the rate matching's circular buffer the coded bits begin",
);
export const sizeOptions = { frameBits: frameBitsOption, codedBits: codedBitsOption, rate: rateOption };

const USUAL_RATE = 1 / 2;
/** A rate such as 1/3 is rounded as a float, which must not cost a bit. */
const ROUNDING = 1e-9;

/** The fewest coded bits, in whole units, that keep a frame at or under a rate. */
export function codedBitsAt(rate: number, frameBits: number, unit = 1): number {
  return unit * Math.ceil(frameBits / rate / unit - ROUNDING);
}

function frameBitsAt(rate: number, codedBits: number): number {
  return Math.floor(codedBits * rate + ROUNDING);
}

/** Refuses a rate by which neither size follows from the other. */
export function checkRate(rate: number, frameBits: number, codedBits: number, unit = 1): void {
  if (codedBits !== codedBitsAt(rate, frameBits, unit) && frameBits !== frameBitsAt(rate, codedBits))
    refuse(
      'rate',
      `${rate} is not ${frameBits} frameBits over ${codedBits} codedBits. Leave out the rate or codedBits.`,
    );
}

interface Rules {
  readonly symbolBits: number;
  /** The least and the most information bits. */
  readonly limits: readonly [number, number];
  /** Coded bits that follow from a rate are a multiple of this. */
  readonly unit: number;
}

/** Without a size, a frame fills one symbol as far as the code's limits allow. */
export function matchedSizes(
  given: { frameBits?: number; codedBits?: number; rate?: number },
  { symbolBits, limits: [least, most], unit }: Rules,
): { frameBits: number; codedBits: number } {
  const { rate = USUAL_RATE } = given;
  const fitting = frameBitsAt(rate, given.codedBits ?? symbolBits);
  const { frameBits = given.codedBits ? fitting : clamp(fitting, least, most) } = given;
  const { codedBits = codedBitsAt(rate, frameBits, unit) } = given;
  if (given.rate !== undefined) checkRate(rate, frameBits, codedBits, unit);
  if (frameBits < least || frameBits > most)
    refuse(
      'frameBits',
      `this code takes ${least} to ${most} information bits, not ${frameBits}. The nearest is ${clamp(frameBits, least, most)}.`,
    );
  return { frameBits, codedBits };
}
