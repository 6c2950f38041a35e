import pairsShader from '../../../shaders/measures/codebook/pairs.wgsl?raw';
import { psk } from '../../blocks/modulation/constellation.ts';
import { complexArray, floatLiteral, wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { add, scale, subtract, ZERO, type Signal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { partialSums, type Probes } from '../../theory/words/probes.ts';
import { CHECK_EVERY, leafReach, type Layout, type Probing } from './probing.ts';

/** A smaller constant is float64's error about 0. Written as 0, it takes its products out of the code. */
const ROUNDING = 1e-12;

/** What some digits add to a probe, from their `pairs`, without the terms that are 0. The points of BPSK are real. */
function valueExpression(probe: Signal, places: readonly number[], alphabet: number): string {
  const coefficients = range(Math.ceil(places.length / 2)).flatMap((i) => {
    const [first, second] = [2 * i, 2 * i + 1].map((digit) => (digit < places.length ? probe[places[digit]] : ZERO));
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

/** Straight-line code with the probes as constants, for software adapters, where a table read costs 100 operations. */
export function writtenOut(probes: Probes, first: number, layout: Layout): Probing {
  const { alphabet, stem, laneDigits, near, far, externals } = layout;
  const [frame, own] = [stem.slice(0, -laneDigits), stem.slice(-laneDigits)];
  const stemValue = (probe: Signal): string =>
    `framePart[${probes.indexOf(probe)}] + ${valueExpression(probe, own, alphabet)}`;
  const parts = (probe: Signal, places: readonly number[], count: number): string => {
    const sums = partialSums([probe], alphabet, places).map((value) => (Math.abs(value) < ROUNDING ? 0 : value));
    return complexArray(range(count).map((i) => ({ re: sums[2 * i], im: sums[2 * i + 1] }))).expression;
  };
  const rest = probes.slice(first);
  const stemPairs = 'let pairs = stemPairs(vec2u(), stem.lane);';
  const restType = `array<vec2f, ${rest.length + 1}>`;
  const functions = {
    'share(frame: Stem)': [
      'let pairs = framePairs(frame.digits, 0u);',
      ...probes.map((probe, i) => `framePart[${i}] = ${valueExpression(probe, frame, alphabet)};`),
    ],
    'pruned(stem: Stem, radius: f32) -> bool': [
      stemPairs,
      'var out = false;',
      ...probes.map(
        (probe) => `out |= outOfReach(${stemValue(probe)}, ${floatLiteral(leafReach(probe, layout))}, radius);`,
      ),
      'return out;',
    ],
    'raiseAll(peaks: ptr<function, Peaks>, stem: Stem, ceiling: f32) -> bool': [
      stemPairs,
      ...probes
        .slice(0, first)
        .flatMap((probe, i) => [
          ...(i > 0 && i % CHECK_EVERY === 0 ? ['if (REJECTS && spent(peaks, ceiling)) { return false; }'] : []),
          `raise(peaks, ${stemValue(probe)}, ${parts(probe, near, externals.NEAR)}, ${parts(probe, far, externals.FAR_PAIRS)});`,
        ]),
      'return true;',
    ],
    [`restOf(stem: Stem) -> ${restType}`]: [
      stemPairs,
      `return array(${[...rest.map(stemValue), 'vec2f()'].join(', ')});`,
    ],
    [`restPeak(rest: ${restType}, leaf: u32, ceiling: f32) -> f32`]: [
      'let pairs = leafPairs(vec2u(), leaf);',
      'var peak = 0.0;',
      ...rest.map(
        (probe, i) =>
          `peak = larger(peak, power(rest[${i}] + ${valueExpression(probe, [...near, ...far], alphabet)}));`,
      ),
      'return peak;',
    ],
  };
  const source = Object.entries(functions).map(([head, body]) => `fn ${head} {\n  ${body.join('\n  ')}\n}\n`);

  source.push(`var<private> framePart: array<vec2f, ${probes.length}>;`);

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
  const leafDigits = near.length + far.length;
  const pairs = {
    framePairs: pairsOf(Math.max(1, frame.length), 0),
    stemPairs: pairsOf(laneDigits, laneDigits),
    leafPairs: pairsOf(leafDigits, leafDigits),
  };
  return { module: wgsl(source.join(''), { ...externals, ...pairs }), terms: 2 * (stem.length + leafDigits) };
}
