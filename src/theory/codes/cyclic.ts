import { bitsOf, range } from '../integers.ts';
import { unitVector, type BitMatrix } from './linear.ts';

/** Primitive polynomials of degree 3 to 8; the highest bit is x^m. */
const PRIMITIVE: Readonly<Record<number, number>> = { 3: 0o13, 4: 0o23, 5: 0o45, 6: 0o103, 7: 0o211, 8: 0o435 };

/** Coefficients in GF(2^m), the highest power first. */
type Polynomial = readonly number[];

class Field {
  /** The number of elements but 0, which is the length of its codes. */
  readonly order: number;
  private readonly powers = [1];
  private readonly logarithms: number[] = [];

  constructor(readonly degree: number) {
    this.order = 2 ** degree - 1;
    for (let i = 0; i < this.order; i++) {
      this.logarithms[this.powers[i]] = i;
      const doubled = 2 * this.powers[i];
      this.powers.push(doubled > this.order ? doubled ^ PRIMITIVE[degree] : doubled);
    }
  }

  multiply(a: number, b: number): number {
    return a && b && this.powers[(this.logarithms[a] + this.logarithms[b]) % this.order];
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

export interface NamedCode {
  readonly dataLength: number;
  /** The distance that the construction guarantees. */
  readonly designedDistance: number;
  /** Systematic, the message first. */
  generator(): BitMatrix;
}

function binaryCyclic(length: number, polynomial: Polynomial, designedDistance: number): NamedCode {
  const dataLength = length - polynomial.length + 1;
  // GF(2) lies within every GF(2^m).
  const field = new Field(3);
  const row = (i: number): Uint8Array => Uint8Array.from(field.encode([...unitVector(dataLength, i)], polynomial));
  return { dataLength, designedDistance, generator: () => range(dataLength).map(row) };
}

/** The narrow-sense BCH codes of length 2^m − 1. The first is the Hamming code. */
export function bchCodes(degree: number): NamedCode[] {
  const field = new Field(degree);
  const roots = new Set<number>();
  const codes: NamedCode[] = [];
  for (let next = 1; next < field.order;) {
    for (let root = next; !roots.has(root); root = (2 * root) % field.order) roots.add(root);
    while (roots.has(next)) next++;
    codes.push(binaryCyclic(field.order, field.withRoots(roots), next));
  }
  return codes;
}

/** g(x) = x^11 + x^10 + x^6 + x^5 + x^4 + x^2 + 1 */
export function golayCode(): NamedCode {
  return binaryCyclic(23, [...bitsOf(0o6165, 12)], 7);
}

/** Reed–Solomon codes of 2^m − 1 symbols with roots from α on, each symbol sent as m bits. Lengths count symbols. */
export function reedSolomonCodes(degree: number): NamedCode[] {
  const field = new Field(degree);
  return range(field.order - 1).map((i) => {
    const dataLength = field.order - 1 - i;
    const generator = (): BitMatrix => {
      const polynomial = field.withRoots(range(i + 1).map((root) => root + 1));
      return range(dataLength * degree).map((bit) => {
        const message = range(dataLength).map((at) =>
          at === Math.floor(bit / degree) ? 2 ** (degree - 1 - (bit % degree)) : 0,
        );
        return Uint8Array.from(field.encode(message, polynomial).flatMap((symbol) => [...bitsOf(symbol, degree)]));
      });
    };
    return { dataLength, designedDistance: i + 2, generator };
  });
}
