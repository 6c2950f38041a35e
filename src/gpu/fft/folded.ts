import foldedShader from '../../../shaders/fft/folded.wgsl?raw';
import { phasor } from '../../theory/complex.ts';
import { product, range } from '../../theory/integers.ts';
import { bitsFromWords } from '../graph/bits.ts';
import type { Values } from '../graph/nodes.ts';
import { nothing } from '../graph/reductions.ts';
import { labelledPointsOf, ownBitsOf } from '../graph/values.ts';
import { complexArray, wgsl, wordArray, type Externals } from '../wgsl.ts';
import { twiddledCodelet } from './codelet.ts';
import { fftDefaults, type Fft } from './first-pass.ts';
import { bitOffsets, foldTables, type Folding } from './fold-tables.ts';

/** The first pass of folded.wgsl, as externals for kernels.wgsl. Also adds the kernel that puts the labels' bits in order. */
export function foldedFirstPass(fft: Fft, input: Values, folding: Folding): Externals {
  const [{ rows }, ownBits, labelled] = [input, ownBitsOf(input), labelledPointsOf(input)];
  if (!ownBits || !labelled) throw new Error('Only the points of a constellation can be folded by tables.');
  const { constellation, factors } = labelled;
  const { program, count, points, plan } = fft;
  const { digits, slotBits, indexBits, words: WORDS, partialFold } = folding;
  const [PIECE, LABEL_BITS] = [product(plan.radices), Math.log2(constellation.length)];
  const digitWord = wgsl(foldedShader, {
    PIECE,
    LABEL_BITS,
    ROW_BITS: ownBits.length,
    BITS_IN_USE: Math.min(32, digits.length * slotBits),
    labelWord: ownBits,
    offsets: program.wordTable(bitOffsets(folding, LABEL_BITS, PIECE)),
  }).get('digitWord');
  const module = wgsl(foldedShader, {
    PIECE,
    WORDS,
    RADIX: plan.radices[0],
    COLUMNS: plan.columns,
    ROUNDS: plan.branches / 2,
    DIGITS: digits.length,
    ENTRIES: 2 ** indexBits,
    SLOT_BITS: slotBits,
    ODD: wordArray(digits.map(([{ fold }]) => fold % 2)),
    PARTIAL: wordArray(digits.map(([{ fold }]) => Number(fold === partialFold))),
    FULL_POSITIONS: count % PIECE,
    storedWord: bitsFromWords(program, 'fft-digits', digitWord, rows, 32 * WORDS * PIECE),
    foldTables: program.complexTable(foldTables(folding, constellation, plan.branches)),
    branchRoots: program.complexTable(range(plan.branches).map((branch) => phasor((branch * plan.columns) / points))),
    PERIOD: factors.length,
    FACTORS: complexArray(factors),
    twiddledDft: twiddledCodelet(plan.radices[0]),
  });
  return {
    ...module.pick('loadInputs', 'branchAt', 'firstPass'),
    beginRow: fftDefaults(fft).get('beginRow'),
    prepare: nothing.get('prepare'),
  };
}
