import noiseShader from '../../../shaders/weighting/noise.wgsl?raw';
import { times } from '../../gpu/graph/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { complexNumbers, complexOf } from '../../options/arrays.ts';
import { family, type Component } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { real, type NoFields } from '../../options/fields.ts';
import { conjugate, magnitude, multiply, power, scale, type Signal } from '../../theory/complex.ts';
import { range, rootMeanSquare } from '../../theory/integers.ts';
import { sinc } from '../../theory/pulses.ts';
import { estimateOf, passThrough, type Stage } from '../stage.ts';

// The functions are eq. 47 to 53 of Akanda and Rao, for subcarrier n = 0, …, N − 1.

/** A weight on each data subcarrier, which the receiver divides by. */
export interface Weighting extends Stage<'symbols', 'symbols'> {
  /** The weights, of mean square 1. Absent without weighting. */
  readonly weights?: readonly number[];
  /** For complex weights: each one's unit phasor. `weights` then has the magnitudes. */
  readonly phases?: Signal;
}

const PEDESTAL = 0.01;
/** The noise after unweighting must stay within f32. */
const LEAST_WEIGHT = 1e-9;

function weighting(shape: readonly number[], phases?: Signal): Weighting {
  const rms = rootMeanSquare(shape);
  const weights = shape.map((weight) => (Math.abs(weight / rms) < LEAST_WEIGHT ? LEAST_WEIGHT : weight / rms));
  const forth = weights.map((weight, k) => scale(phases?.[k] ?? { re: 1, im: 0 }, weight));
  const back = forth.map((factor) => scale(conjugate(factor), 1 / power(factor)));
  return {
    weights,
    phases,
    gpu: (points, program) => ({
      output: times(program, points, forth),
      receive: ({ signal, noise }) =>
        estimateOf(
          times(program, signal, back),
          wgsl(noiseShader, { before: noise, factors: program.complexTable(back) }).get('noise'),
        ),
    }),
    twin: (rows) => ({
      output: rows.map((row) => row.map((point, k) => multiply(point, forth[k]))),
      receive: ({ signal, noise }) => ({
        signal: signal.map((row) => row.map((y, k) => multiply(y, back[k]))),
        noise: (row, k) => noise(row, k) / weights[k] ** 2,
      }),
    }),
  };
}

/** A weighting times the weights of a waveform's spectral shaping. */
export function withShaping(plain: Weighting, shaping: readonly number[] | undefined): Weighting {
  return shaping
    ? weighting(
        shaping.map((weight, k) => weight * (plain.weights?.[k] ?? 1)),
        plain.phases,
      )
    : plain;
}

/** The data subcarriers of a symbol, if the link has any. */
type Count = number | undefined;

function shaped(count: Count, shape: (n: number, count: number) => number): Weighting {
  if (count === undefined) refuse('', 'weights need subcarriers, and link.waveform is "none". Use "ofdm".');
  return weighting(range(count).map((n) => shape(n, count)));
}

const define = family<Count, Weighting>();

function onPedestal<const Type extends string>(
  type: Type,
  help: string,
  shape: (n: number, count: number) => number,
): Component<Count, Weighting, Type, NoFields> {
  return define({ type, help, options: {}, build: (_, count) => shaped(count, (n, all) => PEDESTAL + shape(n, all)) });
}

export const weightings = [
  define({ type: 'none', help: 'Equal subcarriers', options: {}, build: () => passThrough<'symbols'>() }),
  onPedestal('bartlett', 'A triangle', (n, count) => 1 - Math.abs((2 * n) / count - 1)),
  define({
    type: 'gaussian',
    help: 'A Gaussian window about the middle subcarrier',
    options: {
      width: real(0.1, 1e6)
        .optional()
        .describe('The standard deviation of the Gaussian window, in subcarriers. By default N/8'),
    },
    build(options, count) {
      const { width = (count ?? 0) / 8 } = options;
      return { ...shaped(count, (n, all) => Math.exp(-((n - all / 2) ** 2) / (2 * width ** 2))), derived: { width } };
    },
  }),
  onPedestal('shannon', 'The main lobe of a sinc', (n, count) => sinc((2 * n) / count - 1)),
  onPedestal('half-sine', 'Half a period of a sine', (n, count) => Math.sin((Math.PI * n) / count)),
  onPedestal(
    'raised-cosine',
    'A raised cosine (Hann window): the square of a half sine',
    (n, count) => Math.sin((Math.PI * n) / count) ** 2,
  ),
  define({
    type: 'chebyshev',
    help: "A rising arcsine, as Akanda and Rao name it. It is not Dolph's window",
    options: { slope: real(0.01, 1).default(0.5).describe('h in arcsin(h·n/N)') },
    build: ({ slope }, count) => shaped(count, (n, all) => PEDESTAL + Math.asin((slope * n) / all)),
  }),
  onPedestal('trapezoid', 'Flat over the middle half', (n, count) =>
    count > 4 ? Math.min(1, Math.min(n, count - 1 - n) / (count / 4 - 1)) : 1,
  ),
  define({
    type: 'custom',
    help: 'Your own weights, which are scaled to a mean square of 1',
    options: {
      weights: complexNumbers(65536).describe(
        'A weight for each data subcarrier, in the order of the data: a number, or [re, im]',
      ),
    },
    build({ weights }, count) {
      if (count !== undefined && weights.length !== count)
        refuse('weights', `the list has ${weights.length} items. Give ${count}, one for each data subcarrier.`);
      const values = weights.map(complexOf);
      const zero = values.findIndex((value) => power(value) === 0);
      if (zero >= 0)
        refuse(`weights[${zero}]`, `0 would lose that subcarrier's data. Use a small weight, such as ${PEDESTAL}.`);
      if (count === undefined || values.every(({ im }) => im === 0)) return shaped(count, (n) => values[n].re);
      return weighting(
        values.map(magnitude),
        values.map((value) => scale(value, 1 / magnitude(value))),
      );
    },
  }),
] as const;
