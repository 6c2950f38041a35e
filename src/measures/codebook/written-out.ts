import pairsShader from '../../../shaders/measures/codebook/pairs.wgsl?raw';
import { psk } from '../../blocks/modulation/constellation.ts';
import { complexArray, floatLiteral, wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { add, scale, subtract, ZERO, type Signal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { partialSums, type Projections } from '../../theory/words/projections.ts';
import { CHECK_EVERY, suffixReach, type Layout, type Projector } from './projector.ts';

/** A smaller constant is float64's error about 0. Written as 0, it takes its products out of the code. */
const ROUNDING = 1e-12;

/** What some digits add to a projection, from their `pairs`, without the terms that are 0. The points of BPSK are real. */
function valueExpression(projection: Signal, positions: readonly number[], alphabet: number): string {
  const coefficients = range(Math.ceil(positions.length / 2)).flatMap((i) => {
    const [first, second] = [2 * i, 2 * i + 1].map((digit) =>
      digit < positions.length ? projection[positions[digit]] : ZERO,
    );
    return [scale(add(first, second), 0.5), scale(subtract(first, second), 0.5)];
  });
  const component = (factors: (re: number, im: number) => number[]): string =>
    coefficients
      .flatMap(({ re, im }, i) =>
        factors(re, im)
          .slice(0, alphabet === 2 ? 1 : 2)
          .flatMap((factor, axis) =>
            Math.abs(factor) < ROUNDING ? [] : `${floatLiteral(factor)} * pairs[${i}][${axis}]`,
          ),
      )
      .join(' + ') || '0.0';
  return `vec2f(${component((re, im) => [re, -im])}, ${component((re, im) => [im, re])})`;
}

/** Straight-line code with the projections as constants, for software adapters, where a table read costs 100 operations. */
export function writtenOut(projections: Projections, first: number, layout: Layout): Projector {
  const { alphabet, partial, laneDigits, near, far, externals } = layout;
  const [frame, own] = [partial.slice(0, -laneDigits), partial.slice(-laneDigits)];
  const partialValue = (projection: Signal): string =>
    `framePart[${projections.indexOf(projection)}] + ${valueExpression(projection, own, alphabet)}`;
  const parts = (projection: Signal, positions: readonly number[], count: number): string => {
    const sums = partialSums([projection], alphabet, positions).map((value) =>
      Math.abs(value) < ROUNDING ? 0 : value,
    );
    return complexArray(range(count).map((i) => ({ re: sums[2 * i], im: sums[2 * i + 1] }))).expression;
  };
  const rest = projections.slice(first);
  const stemPairs = 'let pairs = stemPairs(vec2u(), partial.lane);';
  const restType = `array<vec2f, ${rest.length + 1}>`;
  const functions = {
    'share(frame: PartialWord)': [
      'let pairs = framePairs(frame.digits, 0u);',
      ...projections.map((projection, i) => `framePart[${i}] = ${valueExpression(projection, frame, alphabet)};`),
    ],
    'pruned(partial: PartialWord, radius: f32) -> bool': [
      stemPairs,
      'var out = false;',
      ...projections.map(
        (projection) =>
          `out |= outOfReach(${partialValue(projection)}, ${floatLiteral(suffixReach(projection, layout))}, radius);`,
      ),
      'return out;',
    ],
    'raiseAll(peaks: ptr<function, Peaks>, partial: PartialWord, ceiling: f32) -> bool': [
      stemPairs,
      ...projections
        .slice(0, first)
        .flatMap((projection, i) => [
          ...(i > 0 && i % CHECK_EVERY === 0
            ? ['if (REJECTS && allOverCeiling(peaks, ceiling)) { return false; }']
            : []),
          `raise(peaks, ${partialValue(projection)}, ${parts(projection, near, externals.NEAR)}, ${parts(projection, far, externals.FAR_PAIRS)});`,
        ]),
      'return true;',
    ],
    'restOf(partial: PartialWord) -> Rest': [
      stemPairs,
      `return array(${[...rest.map(partialValue), 'vec2f()'].join(', ')});`,
    ],
    'restPeak(rest: Rest, suffix: u32, ceiling: f32) -> f32': [
      'let pairs = leafPairs(vec2u(), suffix);',
      'var peak = 0.0;',
      ...rest.map(
        (projection, i) =>
          `peak = larger(peak, power(rest[${i}] + ${valueExpression(projection, [...near, ...far], alphabet)}));`,
      ),
      'return peak;',
    ],
  };
  const source = Object.entries(functions).map(([head, body]) => `fn ${head} {\n  ${body.join('\n  ')}\n}\n`);

  source.push(`alias Rest = ${restType};\n`, `var<private> framePart: array<vec2f, ${projections.length}>;`);

  const DIGIT_BITS = Math.log2(alphabet);
  const { point } = psk(DIGIT_BITS, 'natural');
  const pairsOf = (DIGITS: number, lowDigits: number): Declaration =>
    wgsl(pairsShader, {
      ...externals,
      point,
      DIGIT_BITS,
      DIGITS,
      PAIRS: Math.ceil(DIGITS / 2),
      LOW_BITS: lowDigits * DIGIT_BITS,
    }).get('pairsOf');
  const suffixDigits = near.length + far.length;
  const pairs = {
    framePairs: pairsOf(Math.max(1, frame.length), 0),
    stemPairs: pairsOf(laneDigits, laneDigits),
    leafPairs: pairsOf(suffixDigits, suffixDigits),
  };
  return { module: wgsl(source.join(''), { ...externals, ...pairs }), terms: 2 * (partial.length + suffixDigits) };
}
