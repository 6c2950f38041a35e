import type { MemoryPolynomial } from '../blocks/amplifier/polynomial.ts';
import type { Span } from '../gpu/executable.ts';
import type { Job } from '../measures/measure.ts';
import { type AlignedPairs } from '../measures/regression/aligned.ts';
import { regression, type Gram } from '../measures/regression/job.ts';
import { NormalEquations, type Conditioning } from '../measures/regression/normal-equations.ts';
import type { Backend } from '../run/backend.ts';
import { talliesOf } from '../run/curve.ts';
import { add, power, scale, toDb, ZERO, type Complex, type Signal } from '../theory/complex.ts';

/** The sums are of f32 products, so each solution is corrected from its own residual (iterative refinement). */
const SOLUTIONS = 4;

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
  readonly conditioning: Conditioning;
}

/** A memory polynomial against a stretch of a capture. */
export class Regression {
  private readonly zeros: Signal;

  constructor(
    private readonly polynomial: MemoryPolynomial,
    private readonly pairs: AlignedPairs,
    private readonly backend: Backend,
    private readonly signal?: AbortSignal,
  ) {
    this.zeros = polynomial.terms.map(() => ZERO);
  }

  /** Σ|model − output|² over Σ|output|², in dB. */
  async nmseDb(weights: Signal): Promise<number> {
    const last = this.polynomial.terms.length;
    const sums = [await this.sums('residual', weights), await this.sums('residual', this.zeros)];
    const [error, output] = sums.map((gram) => gram(last, last).re);
    return toDb(Math.max(error / output, Number.EPSILON));
  }

  async fit(ridge: number): Promise<Fitted> {
    const { terms } = this.polynomial;
    const all = await this.sums('precise', this.zeros);
    const equations = new NormalEquations(terms, all);
    let weights = equations.correction(all, this.zeros, ridge);
    for (let done = 1; done < SOLUTIONS; done++) {
      const change = equations.correction(await this.sums('residual', weights), weights, ridge);
      weights = weights.map((weight, i) => add(weight, change[i]));
    }
    const [input, both, output] = [all(0, 0).re, all(0, terms.length), all(terms.length, terms.length).re];
    const linear = { gain: scale(both, 1 / input), coherence: power(both) / (input * output) };
    return { weights, nmseDb: await this.nmseDb(weights), ...linear, conditioning: equations.conditioning() };
  }

  private async sums(kind: 'precise' | 'residual', weights: Signal): Promise<Gram> {
    this.signal?.throwIfAborted();
    const { job, gramOf } = regression(this.polynomial, this.pairs, kind);
    const part = { job, frames: this.pairs.extent.frames, uniforms: () => this.polynomial.set(weights) };
    return gramOf((await talliesOf([part], this.backend))[0]);
  }
}
