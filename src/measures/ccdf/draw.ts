import type { Link } from '../../blocks/link.ts';
import { refuse, within } from '../../options/errors.ts';
import { choice, integer, numbers, real, type Parsed } from '../../options/fields.ts';
import type { Tally } from '../measure.ts';

const MAX_WORD_BITS = 40;

export const drawOptions = {
  symbols: integer(1, 1e15).default(1e5).describe('OFDM symbols for each curve'),
  probabilities: numbers(real(1e-15, 0.999), 64)
    .default([1e-1, 1e-2, 1e-3, 1e-4])
    .describe('CCDF probabilities at which to give the level'),
  method: choice('monte-carlo', 'exhaustive')
    .default('monte-carlo')
    .describe('Monte Carlo, or every word that the link can send'),
};

/** The frames behind a distribution. */
export interface Draw {
  /** The link, with the source that the method needs. */
  readonly link: Link;
  readonly frames: number;
  /** Whether a tally holds the whole population, and not a sample of it. */
  readonly exact: (tally: Tally) => boolean;
}

export function draw({ symbols, method }: Parsed<typeof drawOptions>, link: Link): Draw {
  if (method === 'monte-carlo') return { link, frames: Math.ceil(symbols / link.symbolsPerFrame), exact: () => false };
  const { taps, frames, bits } = within('/link', () => link.enumerated());
  if (frames > 2 ** MAX_WORD_BITS)
    refuse(
      'method',
      `"exhaustive" takes at most 2^${MAX_WORD_BITS} words, and this link has 2^${Math.ceil(bits)}. Use fewer subcarriers, or sample them with "monte-carlo".`,
    );
  return { link: { ...link, ...taps }, frames, exact: (tally) => tally.frames === frames };
}
