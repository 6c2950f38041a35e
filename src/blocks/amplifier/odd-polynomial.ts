// Memoryless amplifiers whose output is Σ c[k]·x·|x|^(2k).

import { type WrittenVector, complexVector, complexOf } from '../../options/arrays.ts';
import { refuse } from '../../options/errors.ts';
import { real, choice } from '../../options/fields.ts';
import { quote } from '../../options/phrases.ts';
import { type Signal, type Complex, add, scale, ZERO, magnitude, power } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { type Model, predistorterRange, defineAmplifier, driveOptions, driven } from './amplifier.ts';
import { memoryless } from './memoryless.ts';

/** 3GPP TR 38.803, annex A, as MathWorks' examples for non-terrestrial networks give it. Each holds for inputs up to 1. */
// prettier-ignore
const TR_38803 = {
  'gaas-2ghz': [
    [-0.618347, -0.785905], [2.0831, -1.69506], [-14.7229, 16.8335], [61.6423, -76.9171], [-145.139, 184.765],
    [190.61, -239.371], [-130.184, 158.957], [36.0047, -42.5192],
  ],
  'gan-2ghz': [[0.999952, -0.00981788], [-0.0618171, 0.118845], [-1.69917, -0.464933], [3.27962, 0.829737], [-1.80821, -0.454331]],
  'cmos-28ghz': [
    [0.491576, 0.870835], [-1.26213, 0.242689], [7.11693, 5.14105], [-30.7048, -53.4924], [73.8814, 169.146],
    [-96.7955, -253.635], [65.0665, 185.434], [-17.5838, -53.1786],
  ],
  'gan-28ghz': [
    [-0.334697, -0.942326], [0.89015, -0.72633], [-2.58056, 4.81215], [4.81548, -9.54837], [-4.41452, 8.63164],
    [1.54271, -2.94034],
  ],
} satisfies Record<string, WrittenVector>;

/** The peak of the output is looked for in steps of 0.01 dB, over 160 dB. */
const [SEARCH_DECADES, SEARCH_STEPS] = [8, 16000];
const HIGHEST_INPUT = 1e4;

function gainOf(coefficients: Signal, inputPower: number): Complex {
  return coefficients.reduceRight((total, own) => add(scale(total, inputPower), own), ZERO);
}

/** The input amplitude at which the output first stops rising, or else the limit. */
function firstPeak(coefficients: Signal, limit: number): number {
  const outputAt = (input: number): number => input * magnitude(gainOf(coefficients, input ** 2));
  const inputs = range(SEARCH_STEPS + 1).map((step) => limit * 10 ** (SEARCH_DECADES * (step / SEARCH_STEPS - 1)));
  return inputs.find((input, step) => step === SEARCH_STEPS || outputAt(inputs[step + 1]) < outputAt(input)) ?? limit;
}

/** The model that saturates at an input amplitude, and clips any higher one. */
function saturatingAt(maxInput: number, coefficients: Signal): Model {
  const atSaturation = magnitude(gainOf(coefficients, maxInput ** 2));
  const scaled = coefficients.map((own, k) => scale(own, maxInput ** (2 * k) / atSaturation));
  const gain = (inputPower: number): Complex =>
    scale(gainOf(scaled, Math.min(1, inputPower)), Math.max(1, inputPower) ** -0.5);
  return {
    ...memoryless(
      'oddPolynomial',
      scaled.toReversed().flatMap(({ re, im }) => [re, im]),
      gain,
      { TERMS: scaled.length },
    ),
    predistorterRange: () => predistorterRange((amplitude) => magnitude(gain(amplitude ** 2))),
    hasPhase: coefficients.some(({ im }) => im !== 0),
  };
}

export const oddPolynomial = defineAmplifier({
  type: 'polynomial',
  help: 'Odd orders without memory: c₁·x + c₃·x·|x|² + c₅·x·|x|⁴ + …',
  options: {
    ...driveOptions,
    coefficients: complexVector(1, 16).describe('A number or [re, im] for each of the orders 1, 3, 5 and so on'),
    maxInput: real(1e-15, 1e15)
      .optional()
      .describe(
        'The input amplitude that counts as saturation. Higher ones are clipped. By default where the output stops rising',
      ),
  },
  build(given, context) {
    const coefficients = given.coefficients.map(complexOf);
    if (power(coefficients[0]) === 0)
      refuse('coefficients[0]', '0 leaves no gain for a small signal. Begin with the order 1.');
    const { maxInput = firstPeak(coefficients, HIGHEST_INPUT) } = given;
    if (maxInput === HIGHEST_INPUT && given.maxInput === undefined)
      refuse(
        'maxInput',
        `this is missing, and ${quote(given.coefficients)} never saturate. Give the highest input that they hold for.`,
      );
    if (!(magnitude(gainOf(coefficients, maxInput ** 2)) > 0))
      refuse('maxInput', `at ${maxInput} the polynomial has no output. Give a lower one.`);
    return driven(saturatingAt(maxInput, coefficients), given, context);
  },
});

export const tr38803 = defineAmplifier({
  type: 'tr-38.803',
  help: "One of the polynomials of 3GPP's TR 38.803. It saturates where its output stops rising",
  options: {
    ...driveOptions,
    model: choice('gaas-2ghz', 'gan-2ghz', 'cmos-28ghz', 'gan-28ghz')
      .default('gaas-2ghz')
      .describe('The technology and the band'),
  },
  build({ model, ...given }, context) {
    const coefficients = TR_38803[model].map(complexOf);
    return driven(saturatingAt(firstPeak(coefficients, 1), coefficients), given, context);
  },
});
