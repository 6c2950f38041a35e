import { complexVector, complexOf } from '../../options/arrays.ts';
import { refuse } from '../../options/errors.ts';
import { flag, real } from '../../options/fields.ts';
import { quote } from '../../options/phrases.ts';
import { add, magnitude, scale, ZERO, type Signal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { limiter } from '../stream/scaling.ts';
import { inSeries } from '../stream/stream-step.ts';
import { defineAmplifier, driven, driveOptions, predistorterRange, type Model } from './amplifier.ts';
import {
  crossOption,
  MAX_TERMS,
  MemoryPolynomial,
  ORDERS_HELP,
  ordersOption,
  TAPS_HELP,
  tapsOption,
  termsOf,
  type Term,
} from './polynomial.ts';

const options = {
  ...driveOptions,
  orders: ordersOption.optional().describe(`${ORDERS_HELP}. By default as many as the coefficients fill`),
  taps: tapsOption.default(1).describe(TAPS_HELP),
  cross: crossOption,
  oddOnly: flag()
    .optional()
    .describe('The coefficients are of the 1st, 3rd, 5th and higher odd powers of the input alone'),
  coefficients: complexVector(1, MAX_TERMS, '`crestlab fit-amplifier` finds those of a measured amplifier.').describe(
    'A number or [re, im] for each term: by order and then tap, and then the cross terms by order, tap and shift',
  ),
  maxInput: real(1e-15, 1e15)
    .default(1)
    .describe(
      'The highest input amplitude that the model holds for. It counts as saturation, and higher ones are clipped',
    ),
  maxOutput: real(1e-15, 1e15)
    .optional()
    .describe('The output amplitude at saturation. By default the highest for a steady input up to maxInput'),
  fittedBackoffDb: real(0, 50)
    .optional()
    .describe('The input back-off of the signal that the model was fitted on, which is then the default'),
  sampleRateHz: real(1e-6, 1e15).optional().describe('The sample rate that the taps were fitted at'),
};

/** The gain for a constant input of some amplitude. */
function steadyGain(terms: readonly Term[], weights: Signal, amplitude: number): number {
  return magnitude(terms.reduce((total, { order }, i) => add(total, scale(weights[i], amplitude ** order)), ZERO));
}

export const memoryPolynomial = defineAmplifier({
  type: 'memory-polynomial',
  help: 'An amplifier with memory, Σ w·x[n − q]·|x[n − q]|^k, as `crestlab fit-amplifier` writes it',
  options,
  build(given, context) {
    const { taps, cross, coefficients, maxInput } = given;
    const isGiven = ({ order }: Term): boolean => !given.oddOnly || order % 2 === 0;
    const crossTerms = termsOf({ orders: 0, taps, cross }).filter(isGiven).length;
    const filled = Math.max(1, Math.round((coefficients.length - crossTerms) / taps));
    const { orders = given.oddOnly ? 2 * filled - 1 : filled } = given;
    const terms = termsOf({ orders, taps, cross });
    const listed = terms.filter(isGiven);
    if (listed.length !== coefficients.length)
      refuse(
        'coefficients',
        `the list has ${coefficients.length} items, and ${orders} orders of ${taps} taps${cross ? ' with the cross terms' : ''} take ${listed.length}. Give that many.`,
      );
    const atUnitInput = terms.map((term) =>
      isGiven(term) ? scale(complexOf(coefficients[listed.indexOf(term)]), maxInput ** (term.order + 1)) : ZERO,
    );
    const maxOutput =
      given.maxOutput ?? Math.max(...range(1001).map((i) => (i / 1000) * steadyGain(terms, atUnitInput, i / 1000)));
    const linear = atUnitInput.slice(0, taps).map(magnitude);
    if (!(maxOutput > 0 && Math.max(...linear) > 0))
      refuse('coefficients', `${quote(coefficients)} have no gain for a small, steady signal. Give a term of order 0.`);

    const polynomial = new MemoryPolynomial({ orders, taps, cross }, taps - 1);
    const weights = atUnitInput.map((weight) => scale(weight, 1 / maxOutput));
    const model: Model = {
      step: inSeries([limiter(1), polynomial]),
      uniforms: (advance) => polynomial.set(weights, 1, advance),
      ...(polynomial.memory > 0 && { taps, sampleRateHz: given.sampleRateHz }),
      predistorterRange: () => predistorterRange((r) => steadyGain(terms, weights, r)),
      hasPhase: true,
      measuredTo: { power: 1, name: 'the highest amplitude that the model was fitted on' },
    };
    const block = driven(model, given, context, given.fittedBackoffDb);
    return { ...block, derived: { ...block.derived, orders } };
  },
});
