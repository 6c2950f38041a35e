import likelihoodShader from '../../../../shaders/coding/likelihood.wgsl?raw';
import syndromeShader from '../../../../shaders/coding/syndrome.wgsl?raw';
import type { Program } from '../../../gpu/program.ts';
import { wgsl } from '../../../gpu/wgsl.ts';
import {
  addInto,
  cosetLeaders,
  multiplyBits,
  packRows,
  syndromeNumber,
  type Inverse,
} from '../../../theory/codes/linear.ts';
import { bitsOf, range } from '../../../theory/integers.ts';
import { lazy } from '../../../theory/lazy.ts';
import type { Decisions, SoftBits } from '../../stage.ts';
import type { BitRow } from '../../frame.ts';

export const LIKELIHOOD_LIMIT = { k: 16, n: 64 };
export const SYNDROME_LIMIT = { checks: 16, n: 255 };

export interface BlockDecoder {
  readonly name: string;
  /** Additions for each information bit. */
  readonly complexity: number;
  gpu(received: SoftBits, program: Program): Decisions;
  /** Decodes one block. */
  twin(llrs: Float64Array): BitRow;
}

/** The message whose codeword has the least sum of LLRs over its ones; of equal ones, the lowest. */
export function likelihoodDecoder(k: number, n: number, encode: (message: BitRow) => BitRow): BlockDecoder {
  const codewords = lazy(() => range(2 ** k).map((message) => encode(bitsOf(message, k))));
  return {
    name: 'Maximum likelihood',
    complexity: (2 ** k * n) / k,
    gpu({ rows, length, llr }, program) {
      const table = program.wordTable(packRows(codewords()));
      const shader = wgsl(likelihoodShader, { llr, codewords: table, K: k, N: n, WORDS: Math.ceil(n / 32) });
      return { rows, length: length / n, piece: shader.get('piece') };
    },
    twin(llrs) {
      const costs = codewords().map((codeword) => llrs.reduce((cost, llr, i) => cost + codeword[i] * llr, 0));
      return bitsOf(costs.indexOf(costs.reduce((a, b) => Math.min(a, b))), k);
    },
  };
}

/** Corrects the lightest error that gives the hard decisions' syndrome. */
export function syndromeDecoder(inverse: Inverse): BlockDecoder {
  const { check, recover } = inverse;
  const [k, n] = [recover[0].length, recover.length];
  const corrections = lazy(() =>
    cosetLeaders(inverse).map((positions) => {
      const correction = new Uint8Array(k);
      for (const position of positions) addInto(correction, recover[position]);
      return correction;
    }),
  );
  return {
    name: 'Syndrome table',
    complexity: (n * (n - k)) / k,
    gpu({ rows, length, llr }, program) {
      const WORDS = Math.ceil(k / 32);
      const shader = wgsl(syndromeShader, {
        llr,
        K: k,
        N: n,
        WORDS,
        checks: program.wordTable(check.map(syndromeNumber)),
        recover: program.wordTable(packRows(recover)),
        corrections: program.wordTable(packRows(corrections())),
      });
      return { rows, length: (length / n) * WORDS, piece: shader.get('piece') };
    },
    twin(llrs) {
      const word = Uint8Array.from(llrs, (llr) => Number(llr < 0));
      const message = multiplyBits(word, recover);
      addInto(message, corrections()[syndromeNumber(multiplyBits(word, check))]);
      return message;
    },
  };
}
