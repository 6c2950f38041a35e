import shader from '../../../shaders/measures/regression.wgsl?raw';
import { shiftsOf, type MemoryPolynomial, type Term } from '../../blocks/amplifier/polynomial.ts';
import type { Frame } from '../../blocks/frame.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { computed } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { conjugate, magnitude, scale, subtract, type Complex, type Signal } from '../../theory/complex.ts';
import { modulo, range } from '../../theory/integers.ts';
import { countedOf, countedOnGpu, type Rows } from '../drive/rows.ts';
import type { Job, Tally } from '../measure.ts';
import { Sums } from '../sums.ts';

/** A polynomial's input, and the output that it should give. */
export type Pair<Row> = Readonly<Record<'input' | 'wanted', Row>>;

export interface Pairs extends Omit<Rows, 'gpu' | 'twin'> {
  /** The real part of `counts` is 0 at a time that is to be left out, and otherwise 1. */
  gpu(program: Program): Pair<Values> & { readonly counts?: Values };
  twin(frame: Frame): readonly (Pair<Signal> & { readonly counts?: Signal })[];
}

/** Σ conj(a)·b over each two of a polynomial's terms, in the basis of regression.wgsl. The residual stands after the last term. */
export type Gram = (first: number, second: number) => Complex;

const TILE = 4;

/** What is summed. An invocation's own sum is in f32, and its rounding error grows with the samples that it takes. */
const SUMS = {
  quick: { samplesAnInvocation: 256, whole: true },
  precise: { samplesAnInvocation: 24, whole: true },
  /** Only the products with the residual. */
  residual: { samplesAnInvocation: 256, whole: false },
};

/** T_k(2r − 1) for a main term of order k, and r·T_(k − 1)(2r − 1) for a cross term. */
function basisAt({ order, shift }: Term, r: number): number {
  return shift === 0 ? Math.cos(order * Math.acos(2 * r - 1)) : r * Math.cos((order - 1) * Math.acos(2 * r - 1));
}

function twinColumns(polynomial: MemoryPolynomial, { input, wanted }: Pair<Signal>, frame: Frame): Signal[] {
  const reach = polynomial.reachIn(frame);
  const at = (time: number): Complex => scale(input[modulo(time, input.length)], 1 / reach);
  const columns = polynomial.terms.map((term) =>
    input.map((_, n) => scale(at(n - term.tap), basisAt(term, Math.min(1, magnitude(at(n - term.tap - term.shift)))))),
  );
  return [...columns, polynomial.twin(input, frame).map((y, n) => scale(subtract(wanted[n], y), 1 / reach))];
}

/** Sums the normal equations for the change of coefficients that takes a polynomial, as its uniforms have it, nearest to `wanted`. */
export function regression(
  polynomial: MemoryPolynomial,
  pairs: Pairs,
  kind: keyof typeof SUMS,
): { job: Job; gramOf: (tally: Tally) => Gram } {
  const { terms, shape } = polynomial;
  const shifts = shiftsOf(shape);
  const bases = shape.orders + (shape.cross?.orders ?? 0) * shifts.length + 1;
  const groups = Math.ceil((terms.length + 1) / TILE);
  const { samplesAnInvocation, whole } = SUMS[kind];
  const tiles = (whole ? range(groups) : [groups - 1]).flatMap((second) =>
    range(second + 1).map((first) => first * 65536 + second),
  );
  const codes = range(TILE * groups).map((i) => {
    if (i >= terms.length) return (bases - 1) * 65536;
    const { order, tap, shift } = terms[i];
    return (shift === 0 ? order : shape.orders + (order - 1) * shifts.length + shifts.indexOf(shift)) * 65536 + tap;
  });
  const sums = new Sums(4 * TILE ** 2 * tiles.length, 1);
  /** The first of the four sums of a product, for `first` no later than `second`. */
  const positionOf = (first: number, second: number): number => {
    const [a, b] = [first, second].map((term) => Math.floor(term / TILE));
    return 4 * (TILE ** 2 * ((whole ? (b * (b + 1)) / 2 : 0) + a) + TILE * (first % TILE) + (second % TILE));
  };

  const job: Job = {
    counters: sums.counters,
    costPerFrame: (2 + tiles.length) * pairs.costPerFrame,
    samplesPerFrame: 0,
    upload: pairs.upload,
    gpu(program) {
      const pair = pairs.gpu(program);
      const { input, wanted } = pair;
      const { rows, length } = input;
      const model = polynomial.module(input);
      const sizes = { BASES: bases, ORDERS: shape.orders, SHIFTS: shifts.length, LENGTH: length, ROWS: rows };
      const basis = wgsl(shader, {
        ...sizes,
        ...model.pick('envelope', 'shiftedEnvelope'),
        model: model.externals.model,
        input,
        wanted,
        polynomial: polynomial.gpu(input, program),
      }).get('basis');
      const runs = Math.ceil(length / samplesAnInvocation);
      const kernel = wgsl(shader, {
        ...sizes,
        ...countedOnGpu(pairs, length),
        RUNS: runs,
        accumulate: sums.gpu(program),
        counts: pair.counts ?? wgsl(shader).get('alwaysCounts'),
        bases: computed({ row: rows, basis: bases, sample: length }, basis),
        terms: program.wordTable(codes),
        tiles: program.wordTable(tiles),
      });
      program.each('normal-equations', kernel.get('addTile'), rows, tiles.length * runs);
    },
    twin(frame, tally) {
      for (const pair of pairs.twin(frame)) {
        const counted = (column: Signal): Signal =>
          countedOf(
            pairs,
            frame,
            column.map((x, n) => scale(x, pair.counts?.[n].re ?? 1)),
          );
        const columns = twinColumns(polynomial, pair, frame).map(counted);
        columns.forEach((b, second) =>
          columns.slice(0, whole || second === terms.length ? second + 1 : 0).forEach((a, first) => {
            const product = [0, 0];
            a.forEach(({ re, im }, n) => {
              product[0] += re * b[n].re + im * b[n].im;
              product[1] += re * b[n].im - im * b[n].re;
            });
            product.forEach((value, part) =>
              sums.twin(tally, frame, positionOf(first, second) + 2 * part + Number(value < 0), Math.abs(value)),
            );
          }),
        );
      }
    },
  };
  const gramOf = ({ counters }: Tally): Gram => {
    const totals = sums.ofGroup(counters);
    const upper = (at: number): Complex => ({ re: totals[at] - totals[at + 1], im: totals[at + 2] - totals[at + 3] });
    return (first, second) => {
      if (first === second) return { re: upper(positionOf(first, first)).re, im: 0 };
      return first < second ? upper(positionOf(first, second)) : conjugate(upper(positionOf(second, first)));
    };
  };
  return { job, gramOf };
}
