import rotateShader from '../../../../shaders/reduction/pattern-rotate.wgsl?raw';
import patternsShader from '../../../../shaders/reduction/patterns.wgsl?raw';
import { lastAxis, rowAxes, type Axes } from '../../../gpu/graph/axes.ts';
import { computedBits, vectorCount } from '../../../gpu/graph/bits.ts';
import type { Bits, Values } from '../../../gpu/graph/nodes.ts';
import { computed, fromWords, ownBitsOf, rowwise } from '../../../gpu/graph/values.ts';
import type { Program } from '../../../gpu/program.ts';
import { wgsl, type Declaration, type External } from '../../../gpu/wgsl.ts';
import { range } from '../../../theory/integers.ts';

/** Fixed patterns, each a number from 0 to 3 for every subcarrier, and what they do to a row. */
export interface Patterning {
  readonly patterns: number;
  readonly valueAt: (pattern: number, subcarrier: number) => number;
  /** How many times each row is repeated. */
  readonly copies: number;
  /** `fn(row: u32) -> u32` */
  readonly patternOf: Declaration;
  /** Declares `load`, from `data`, `patternAt(row, index)` and COPIES. */
  readonly shader: string;
}

/** Each pattern in whole vectors, 16 subcarriers to a word, the first in the highest bits. */
function packed({ patterns, valueAt }: Patterning, subcarriers: number): number[] {
  const wordOf = (pattern: number, first: number): number =>
    range(16).reduce((bits, i) => 4 * bits + (first + i < subcarriers ? valueAt(pattern, first + i) : 0), 0);
  return range(patterns).flatMap((pattern) =>
    range(4 * vectorCount(2 * subcarriers)).map((i) => wordOf(pattern, 16 * i)),
  );
}

/** The axes of a signal whose every row is repeated `copies` times. */
export function withCopies(signal: Values, copies: number): Axes {
  return copies > 1 ? { ...rowAxes(signal), copy: copies, ...lastAxis(signal) } : signal.axes;
}

/**
 * Copies of each bit or point row, each under a pattern. Where the rows are still made from their bits, the pattern joins those bits,
 * so that a transform keeps both on the chip and reads nothing for a subcarrier.
 */
export function patterned(program: Program, input: Values, patterning: Patterning): Values {
  const { copies: COPIES, patternOf, shader } = patterning;
  const [{ length }, dataBits] = [input, ownBitsOf(input)];
  const axes = withCopies(input, COPIES);
  const [rows, PATTERN_VECTORS] = [input.rows * COPIES, vectorCount(2 * length)];
  const words = program.once(patterning.valueAt, () => packed(patterning, length));
  if (!dataBits) {
    const table = wgsl(patternsShader, { patterns: program.wordTable(words), patternOf, WORDS: 4 * PATTERN_VECTORS });
    return computed(axes, wgsl(shader, { patternAt: table.get('tabledPatternAt'), data: input, COPIES }).get('load'));
  }

  const sizes = { COPIES, PATTERN_VECTORS, DATA_VECTORS: vectorCount(dataBits.length) };
  const joined = wgsl(patternsShader, {
    ...sizes,
    dataVector: dataBits.vector,
    patterns: program.vectorTable(words),
    patternOf,
  });
  const ownBits = computedBits({ rows, length: 128 * (sizes.DATA_VECTORS + PATTERN_VECTORS) }, joined.get('vector'));
  return fromJoinedBits(input, ownBits, axes, { COPIES, shader });
}

/** Rows whose bits are the labels of `points`, in whole vectors, and then a pattern. */
function fromJoinedBits(
  points: Values,
  bits: Bits,
  axes: Axes,
  { COPIES, shader }: { COPIES: number; shader: string },
): Values {
  const DATA_VECTORS = bits.length / 128 - vectorCount(2 * points.length);
  const from = (word: External): Declaration => {
    const parts = wgsl(patternsShader, { COPIES, DATA_VECTORS, word });
    return wgsl(shader, { ...parts.pick('patternAt'), data: fromWords(points, parts.get('dataWord')), COPIES }).get(
      'load',
    );
  };
  return rowwise(axes, { source: bits, from });
}

/** The points that the first vectors of each row of bits map to, each rotated by the quarter turns that follow those. */
export function rotatedByOwnBits(mapped: Values, bits: Bits): Values {
  return fromJoinedBits(mapped, bits, { trial: bits.rows, ...lastAxis(mapped) }, { COPIES: 1, shader: rotateShader });
}
