import { d } from 'typegpu';
import { z } from 'zod';
import shader from '../../../shaders/amplifier/polynomial.wgsl?raw';
import type { Values } from '../../gpu/graph/nodes.ts';
import { computed, valueBuffer } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { Uniforms, type UniformValues } from '../../gpu/uniforms.ts';
import { wgsl, type Externals, type Module } from '../../gpu/wgsl.ts';
import { refuse } from '../../options/errors.ts';
import { integer, notAnObject, structured } from '../../options/fields.ts';
import { add, magnitude, multiply, scale, ZERO, type Signal } from '../../theory/complex.ts';
import { modulo, range } from '../../theory/integers.ts';
import type { Frame } from '../frame.ts';
import type { StreamStep } from '../stream/stream-step.ts';

export const MAX_TERMS = 256;
const RUN = 8;

export const ordersOption = integer(1, 13);
export const tapsOption = integer(1, 64);
export const ORDERS_HELP = 'Nonlinear orders K: the terms x·|x|^k for k from 0 to K − 1, odd and even';
export const TAPS_HELP = 'Memory taps Q: delays from 0 to Q − 1 samples, after oversampling';

const shiftOption = integer(0, 16).default(0);
export const crossOption = structured(
  z.strictObject(
    { orders: ordersOption, taps: tapsOption, lags: shiftOption, leads: shiftOption },
    { error: (issue) => (issue.code === 'invalid_type' ? notAnObject(issue) : undefined) },
  ),
)
  .optional()
  .describe(
    'Cross terms x[n − q]·|x[n − q − m]|^k, as { "orders": 2, "taps": 5, "lags": 2, "leads": 2 }. By default none',
  );

export interface PolynomialShape {
  readonly orders: number;
  readonly taps: number;
  readonly cross?: z.output<typeof crossOption>;
}

/** x[n − tap]·|x[n − tap − shift]|^order */
export type Term = Readonly<Record<'order' | 'tap' | 'shift', number>>;

/** The shifts of the cross terms' envelope, from the earliest lead to the latest lag. */
export function shiftsOf({ cross }: PolynomialShape): number[] {
  const { leads = 0, lags = 0 } = cross ?? {};
  return range(leads + lags + 1).flatMap((i) => (i === leads ? [] : i - leads));
}

/** The main terms, by order and then by tap. The cross terms follow, by order, tap and shift. Refuses too many. */
export function termsOf(shape: PolynomialShape): Term[] {
  const { orders, taps, cross } = shape;
  if (cross && cross.lags + cross.leads === 0)
    refuse('cross', 'with no lags and no leads there are no cross terms. Give 1 or more of either, or remove it.');
  const termsAt = (order: number, count: number, shifts: readonly number[]): Term[] =>
    range(count).flatMap((tap) => shifts.map((shift) => ({ order, tap, shift })));
  const terms = [
    ...range(orders).flatMap((order) => termsAt(order, taps, [0])),
    ...(cross ? range(cross.orders).flatMap((i) => termsAt(i + 1, cross.taps, shiftsOf(shape))) : []),
  ];
  if (terms.length > MAX_TERMS)
    refuse(
      'taps',
      `${orders} orders and ${taps} taps make ${terms.length} terms, and the limit is ${MAX_TERMS}. Use fewer.`,
    );
  return terms;
}

type Coefficients = d.WgslStruct<{ coefficients: d.WgslArray<d.Vec4f>; reach: d.F32; advance: d.U32 }>;

/** y[n] = Σ w·x[n − tap]·r[n − tap − shift]^order over the terms, with r = min(|x|/reach, 1). The host sets w and the reach. */
export class MemoryPolynomial implements StreamStep {
  readonly terms: readonly Term[];
  readonly memory: number;
  private readonly model: Uniforms<Coefficients>;

  /** @param mostAdvance The output may come up to this many samples early. */
  constructor(
    readonly shape: PolynomialShape,
    mostAdvance = 0,
  ) {
    this.terms = termsOf(shape);
    const delays = this.terms.flatMap(({ tap, shift }) => [tap, tap + shift]);
    this.memory = Math.max(...delays, mostAdvance - Math.min(...delays));
    const coefficients = d.arrayOf(d.vec4f, this.terms.length);
    this.model = new Uniforms(d.struct({ coefficients, reach: d.f32, advance: d.u32 }).$name('Polynomial'));
  }

  /** The output comes `advance` samples early. */
  set(coefficients: Signal, reach = 1, advance = 0): UniformValues {
    return this.model.set({ coefficients: coefficients.map(({ re, im }) => d.vec4f(re, im, 0, 0)), reach, advance });
  }

  reachIn({ uniforms }: Frame): number {
    return this.model.get(uniforms).reach;
  }

  /** The functions of polynomial.wgsl on some values, which it reads many times over. */
  module(input: Values, others: Externals = {}): Module {
    const { orders, taps, cross } = this.shape;
    return wgsl(shader, {
      input,
      crossInput: input,
      model: this.model,
      LENGTH: input.length,
      ORDERS: orders,
      TAPS: taps,
      CROSS_ORDERS: cross?.orders ?? 0,
      CROSS_TAPS: cross?.taps ?? 0,
      SHIFTS: shiftsOf(this.shape).length,
      LEADS: cross?.leads ?? 0,
      ...others,
    });
  }

  gpu(input: Values, program: Program): Values {
    const { sink, values: sums } = valueBuffer(program, input.axes);
    const mainTerms = this.module(input, { keep: sink.consume, RUN }).get('mainTerms');
    program.each('polynomial', mainTerms, input.rows, Math.ceil(input.length / RUN));
    if (!this.shape.cross) return sums;
    return computed(input.axes, this.module(input, { mainSum: sums }).get('withCrossTerms'));
  }

  twin(signal: Signal, { uniforms }: Frame): Signal {
    const { coefficients, reach, advance } = this.model.get(uniforms);
    const weights = coefficients.map(({ x, y }) => ({ re: x, im: y }));
    const envelope = signal.map((x) => Math.min(1, magnitude(x) / reach));
    return signal.map((_, n) =>
      this.terms.reduce((total, { order, tap, shift }, i) => {
        const [own, shifted] = [tap, tap + shift].map((delay) => modulo(n + advance - delay, signal.length));
        return add(total, multiply(weights[i], scale(signal[own], envelope[shifted] ** order)));
      }, ZERO),
    );
  }
}
