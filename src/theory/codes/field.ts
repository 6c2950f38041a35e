import { modulo } from '../integers.ts';

/** Primitive polynomials of degree 3 to 8; the highest bit is x^m. */
const PRIMITIVE: Readonly<Record<number, number>> = { 3: 0o13, 4: 0o23, 5: 0o45, 6: 0o103, 7: 0o211, 8: 0o435 };

/** Coefficients in GF(2^m), the highest power first. */
export type Polynomial = readonly number[];

export class Field {
  /** The number of elements but 0, which is the length of its codes. */
  readonly order: number;
  /** The primitive polynomial, whose root is α. */
  readonly polynomial: number;
  private readonly powers = [1];
  private readonly logarithms: number[] = [];

  constructor(readonly degree: number) {
    this.order = 2 ** degree - 1;
    this.polynomial = PRIMITIVE[degree];
    for (let i = 0; i < this.order; i++) {
      this.logarithms[this.powers[i]] = i;
      const doubled = 2 * this.powers[i];
      this.powers.push(doubled > this.order ? doubled ^ this.polynomial : doubled);
    }
  }

  multiply(a: number, b: number): number {
    return a && b && this.powers[(this.logarithms[a] + this.logarithms[b]) % this.order];
  }

  divide(a: number, b: number): number {
    return a && this.alphaTo(this.logarithms[a] - this.logarithms[b]);
  }

  alphaTo(exponent: number): number {
    return this.powers[modulo(exponent, this.order)];
  }

  evaluate(polynomial: Polynomial, x: number): number {
    return polynomial.reduce((value, term) => this.multiply(value, x) ^ term, 0);
  }

  /** Π (x − α^e) */
  withRoots(exponents: Iterable<number>): Polynomial {
    let result: Polynomial = [1];
    for (const exponent of exponents) {
      const before = result;
      result = [...before, 0].map(
        (term, i) => term ^ (i > 0 ? this.multiply(before[i - 1], this.powers[exponent]) : 0),
      );
    }
    return result;
  }

  /** The message, and after it the remainder of message·x^(n − k) divided by the generator. */
  encode(message: Polynomial, generator: Polynomial): Polynomial {
    const rest = [...message, ...generator.slice(1).fill(0)];
    message.forEach((_, i) => {
      const factor = rest[i];
      if (factor) generator.forEach((term, j) => (rest[i + j] ^= this.multiply(term, factor)));
    });
    return [...message, ...rest.slice(message.length)];
  }
}
