import type { Link } from '../../blocks/link.ts';
import { mapBits } from '../../blocks/modulation/mapper.ts';
import { magnitude } from '../../theory/complex.ts';
import { bitsOf, greatestCommonDivisor, range } from '../../theory/integers.ts';
import { markovAutocorrelation } from '../../theory/markov.ts';

/** The autocorrelation of the endless coded stream, from its Markov chain. */
export interface ExactAutocorrelation {
  /** η: the points in a word of the chain. Eq. 15 is η times the values here. */
  readonly wordLength: number;
  readonly states: number;
  /** The autocorrelation at lags from 0, over its value at lag 0. */
  readonly re: readonly number[];
  readonly im: readonly number[];
  readonly magnitude: readonly number[];
}

export const MAX_STATE_BITS = 14;

/** Nothing for a link with biased data, an interleaver or π/2-BPSK, or whose code is no chain or has too many states. */
export function exactAutocorrelation(
  { source, code, modulation, waveform, precoder, antennas, weighting, layout, settings }: Link,
  lags: number,
): ExactAutocorrelation | undefined {
  const { constellation } = modulation;
  const { steady } = code;
  if (
    !steady ||
    source.ones !== undefined ||
    precoder ||
    antennas.precode ||
    weighting.weights ||
    layout.dataPoints !== waveform.grid?.subcarriers
  )
    return undefined;
  const { memory, inputBits, outputBits } = steady;
  // A word of the chain is the fewest steps of the encoder that make whole points.
  const steps = constellation.bitsPerPoint / greatestCommonDivisor(outputBits, constellation.bitsPerPoint);
  const stateBits = memory + steps * inputBits;
  if (settings.interleaver.type !== 'none' || modulation.turnAt || stateBits > MAX_STATE_BITS) return undefined;

  const words = range(2 ** stateBits).map((state) =>
    mapBits(steady.encode(bitsOf(state, stateBits).reverse()), constellation),
  );
  const rho = markovAutocorrelation({ memory, words }, lags);
  const relative = (value: number): number => Number((value / rho[0].re).toFixed(12)) + 0;
  return {
    wordLength: words[0].length,
    states: words.length,
    re: rho.map(({ re }) => relative(re)),
    im: rho.map(({ im }) => relative(im)),
    magnitude: rho.map((value) => relative(magnitude(value))),
  };
}
