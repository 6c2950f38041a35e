import { d } from 'typegpu';
import shader from '../../../../shaders/coding/berlekamp-massey.wgsl?raw';
import { reading, wgsl, wordArray, writing } from '../../../gpu/wgsl.ts';
import type { Algebraic } from '../../../theory/codes/cyclic.ts';
import { Field } from '../../../theory/codes/field.ts';
import { bitsOf, range } from '../../../theory/integers.ts';
import type { BlockDecoder } from './decoders.ts';

/** An invocation keeps five registers for each error that it can correct. */
export const MOST_ALGEBRAIC_ERRORS = 16;

/** Massey's shortest shift register for some syndromes: its length, and its polynomial with the lowest power first. */
function errorLocator(syndromes: readonly number[], field: Field): { errors: number; locator: number[] } {
  let [locator, earlier, earlierDiscrepancy, errors] = [[1], [1], 1, 0];
  for (const step of syndromes.keys()) {
    const discrepancy = locator.reduce((sum, term, i) => sum ^ field.multiply(term, syndromes[step - i] ?? 0), 0);
    const [before, shifted, factor] = [locator, [0, ...earlier], field.divide(discrepancy, earlierDiscrepancy)];
    locator = range(Math.max(before.length, shifted.length)).map(
      (i) => (before[i] ?? 0) ^ field.multiply(factor, shifted[i] ?? 0),
    );
    if (discrepancy !== 0 && 2 * errors <= step)
      [earlier, earlierDiscrepancy, errors] = [before, discrepancy, step + 1 - errors];
    else earlier = shifted;
  }
  return { errors, locator };
}

/** The codeword within `most` symbols of a word, or failing that the word itself. */
function corrected(word: readonly number[], most: number, field: Field): readonly number[] {
  const syndromes = range(2 * most).map((i) => field.evaluate(word, field.alphaTo(i + 1)));
  const { errors, locator } = errorLocator(syndromes, field);
  const at = (polynomial: readonly number[], position: number): number =>
    field.evaluate(polynomial.toReversed(), field.alphaTo(position + 1));
  const wrong = range(word.length).filter((position) => at(locator, position) === 0);
  if (errors > most || wrong.length !== errors) return word;
  const evaluator = syndromes.map((_, power) =>
    locator.reduce((sum, term, i) => sum ^ field.multiply(term, syndromes[power - i] ?? 0), 0),
  );
  const derivative = locator.slice(1).map((term, i) => (i % 2 === 0 ? term : 0));
  return word.map((symbol, position) =>
    wrong.includes(position) ? symbol ^ field.divide(at(evaluator, position), at(derivative, position)) : symbol,
  );
}

/** Corrects up to `errors` symbols of a block whose message has `k` bits. */
export function algebraicDecoder({ degree, symbolBits }: Algebraic, k: number, errors: number): BlockDecoder {
  const field = new Field(degree);
  const length = field.order;
  return {
    name: 'Berlekamp–Massey',
    complexity: (4 * errors * length) / k,
    gpu({ rows, length: codedBits, llr }, program) {
      const BLOCKS = codedBits / (length * symbolBits);
      const sizes = { BLOCKS, LENGTH: length, SYMBOL_BITS: symbolBits, DATA_SYMBOLS: k / symbolBits };
      const [symbols, holds] = [program.scratch(d.u32, rows * BLOCKS * length), program.scratch(d.u32, rows * BLOCKS)];
      const decoder = wgsl(shader, {
        ...sizes,
        llr,
        symbols: writing(symbols),
        corrected: writing(holds),
        ERRORS: errors,
        TERMS: errors + 1,
        SYNDROMES: 2 * errors,
        DEGREE: degree,
        POLYNOMIAL: field.polynomial,
        POWERS: wordArray(range(2 * errors + 1).map((exponent) => field.alphaTo(exponent))),
      });
      program.each('berlekamp-massey', decoder.get('visit'), rows, BLOCKS);
      const piece = wgsl(shader, { ...sizes, symbols: reading(symbols), corrected: reading(holds) }).get('piece');
      return { rows, length: BLOCKS * sizes.DATA_SYMBOLS, piece };
    },
    twin(llrs) {
      const word = range(length).map((position) =>
        llrs
          .subarray(position * symbolBits, (position + 1) * symbolBits)
          .reduce((symbol, llr) => 2 * symbol + Number(llr < 0), 0),
      );
      return Uint8Array.from(
        corrected(word, errors, field).flatMap((symbol) => [...bitsOf(symbol, symbolBits)]),
      ).subarray(0, k);
    },
  };
}
