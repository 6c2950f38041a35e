// The windows of frequency-domain spectral shaping.

import { type Built, family } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { real, numbers } from '../../options/fields.ts';
import { range, clamp } from '../../theory/integers.ts';
import { kaiserWindow } from '../../theory/pulses.ts';

export interface WindowSizes {
  readonly subcarriers: number;
  /** Of the DFT. */
  readonly points: number;
}

/** A weight for each subcarrier, from the lowest up. Refuses sizes that it cannot have. */
export interface ShapingWindow extends Built {
  readonly over: (sizes: WindowSizes) => number[];
}

const define = family<undefined, ShapingWindow>();

/** 1 − 2s·cos(2πk/B): the response of the circular filter [−s, 1, −s]. */
export function threeTap(s: number, k: number, subcarriers: number): number {
  return 1 - 2 * s * Math.cos((2 * Math.PI * k) / subcarriers);
}

/** A window from its weight at each distance from the centre of the band. */
function symmetric(weightAt: (distance: number, sizes: WindowSizes) => number): ShapingWindow {
  return {
    over: (sizes) => range(sizes.subcarriers).map((k) => weightAt(Math.abs(k - (sizes.subcarriers - 1) / 2), sizes)),
  };
}

/** The two copies of an output have the sine and the cosine of one angle. */
export const rootRaisedCosine = symmetric((distance, { subcarriers, points }) =>
  Math.cos((Math.PI / 2) * clamp((distance - points + subcarriers / 2) / (subcarriers - points || 1), 0, 1)),
);

export const windows = [
  define({
    type: 'hann',
    help: 'A raised cosine on a pedestal',
    options: { rippleDb: real(0, 60).default(11).describe('How far the edges lie under the centre') },
    build({ rippleDb }) {
      const edge = 10 ** (-rippleDb / 20);
      return symmetric(
        (distance, { subcarriers }) => 1 + (Math.cos((2 * Math.PI * distance) / subcarriers) * (1 - edge)) / (1 + edge),
      );
    },
  }),
  define({
    type: 'three-tap',
    help: 'The response of the circular filter [−s, 1, −s]',
    options: { s: real(0, 0.49).default(0.28).describe('The outer taps over the middle one') },
    build: ({ s }) => ({ over: ({ subcarriers }) => range(subcarriers).map((k) => threeTap(s, k, subcarriers)) }),
  }),
  define({
    type: 'kaiser',
    help: "Kaiser's window",
    options: { beta: real(0, 10).default(2).describe('β. The larger, the lower the edges') },
    build: ({ beta }) => ({
      over: ({ subcarriers }) => range(subcarriers).map((k) => kaiserWindow(k, subcarriers, beta)),
    }),
  }),
  define({
    type: 'rrc',
    help: 'A root raised cosine, which rolls off over the extension',
    options: {},
    build: () => ({
      over(sizes) {
        const { subcarriers, points } = sizes;
        if (points >= subcarriers || 2 * points < subcarriers)
          refuse(
            '',
            `"rrc" rolls off over an extension of up to half the subcarriers, and ${points} points lie on ${subcarriers}. Give a dftSize from ${Math.ceil(subcarriers / 2)} to ${subcarriers - 1}.`,
          );
        return rootRaisedCosine.over(sizes);
      },
    }),
  }),
  define({
    type: 'custom',
    help: 'Your own window',
    options: {
      weights: numbers(real(-1e6, 1e6), 65536).describe('A weight for each data subcarrier, from the lowest up'),
    },
    build: ({ weights }) => ({
      over: ({ subcarriers }) =>
        weights.length === subcarriers
          ? weights
          : refuse(
              'weights',
              `the list has ${weights.length} items. Give ${subcarriers}, one for each data subcarrier.`,
            ),
    }),
  }),
] as const;
