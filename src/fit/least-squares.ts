import type { MemoryPolynomial } from '../blocks/amplifier/polynomial.ts';
import type { Span } from '../gpu/executable.ts';
import type { Job } from '../measures/measure.ts';
import { alignedPairs, type Capture, type Stretch } from '../measures/regression/aligned.ts';
import { regression, type Gram } from '../measures/regression/job.ts';
import { NormalEquations, RESOLUTION } from '../measures/regression/normal-equations.ts';
import type { Backend } from '../run/backend.ts';
import { talliesOf } from '../run/curve.ts';
import { add, scale, toDb, ZERO, type Complex, type Signal } from '../theory/complex.ts';

/** The sums are of f32 products, so each solution is corrected from its own residual (iterative refinement). */
const SOLUTIONS = 3;

/** Runs a single frame of a job that uploads or reads back. */
export async function runFrame(backend: Backend, job: Job, span: Pick<Span, 'transfers' | 'uniforms'>): Promise<void> {
  const runner = await backend.load(job, { parts: [{ job, frames: 1 }] });
  await runner.run({ seed: 1, firstFrame: 0, frames: 1, ...span }).finally(runner.dispose);
}

export interface Fitted {
  readonly weights: Signal;
  readonly nmseDb: number;
  /** Of the best single complex gain from the input to the output, and the share of the output's power that it explains. */
  readonly gain: Complex;
  readonly coherence: number;
  readonly conditioning: ReturnType<NormalEquations['conditioning']>;
}

/** A memory polynomial against a stretch of a capture. */
export class Regression {
  readonly gramAt: (weights: Signal) => Promise<Gram>;
  private readonly zeros: Signal;

  constructor(
    private readonly polynomial: MemoryPolynomial,
    capture: Capture,
    stretch: Stretch,
    backend: Backend,
    signal?: AbortSignal,
  ) {
    const pairs = alignedPairs(capture, stretch, polynomial);
    const { job, gramOf } = regression(polynomial, pairs);
    this.zeros = polynomial.terms.map(() => ZERO);
    this.gramAt = async (weights) => {
      signal?.throwIfAborted();
      const [tally] = await talliesOf(
        [{ job, frames: pairs.extent.frames, uniforms: () => polynomial.set(weights) }],
        backend,
      );
      return gramOf(tally);
    };
  }

  /** Σ|model − output|² over Σ|output|², in dB. */
  async nmseDb(weights: Signal, atZero?: Gram): Promise<number> {
    const last = this.polynomial.terms.length;
    const [error, output] = [await this.gramAt(weights), atZero ?? (await this.gramAt(this.zeros))].map(
      (gram) => gram(last, last).re,
    );
    return toDb(Math.max(error / output, Number.EPSILON));
  }

  async fit(ridge: number): Promise<Fitted> {
    const { terms } = this.polynomial;
    const atZero = await this.gramAt(this.zeros);
    const first = new NormalEquations(terms, atZero);
    const conditioning = first.conditioning();
    const damping = conditioning.resolved ? 0 : RESOLUTION;
    let weights = first.correction(this.zeros, ridge, damping);
    for (let done = 1; done < SOLUTIONS; done++) {
      const change = new NormalEquations(terms, await this.gramAt(weights)).correction(weights, ridge, damping);
      weights = weights.map((weight, i) => add(weight, change[i]));
    }
    const [input, { re, im }, output] = [
      atZero(0, 0).re,
      atZero(0, terms.length),
      atZero(terms.length, terms.length).re,
    ];
    const linear = { gain: scale({ re, im }, 1 / input), coherence: (re ** 2 + im ** 2) / (input * output) };
    return { weights, nmseDb: await this.nmseDb(weights, atZero), ...linear, conditioning };
  }
}
